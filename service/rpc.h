#ifndef REFSYNTH_SERVICE_RPC_H_
#define REFSYNTH_SERVICE_RPC_H_

#include <array>
#include <chrono>
#include <cstdint>

namespace refsynth::service {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline constexpr char kServiceName[] = "refsynth.v1.RefsynthService";

enum class Rpc : uint8_t {
  kSynthesize,
  kUnlock,
  kLock,
  kRename,
  kCheck,
  kListSpecs,
  kMove,
  kMigrate,
  kFindReferences,
  kGuard
};

// In the order of Rpc.
inline constexpr std::array kRpcNames = {"Synthesize",     "Unlock",    "Lock", "Rename",
                                         "Check",          "ListSpecs", "Move", "Migrate",
                                         "FindReferences", "Guard"};

inline const char* RpcName(Rpc rpc) { return kRpcNames[static_cast<size_t>(rpc)]; }

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_RPC_H_

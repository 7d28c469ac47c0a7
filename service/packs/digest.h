#ifndef REFSYNTH_SERVICE_PACKS_DIGEST_H_
#define REFSYNTH_SERVICE_PACKS_DIGEST_H_

#include <functional>
#include <string>
#include <string_view>

namespace refsynth::service {

// 64 lower-case hex digits. `poll` is called once for each MiB, and may throw.
std::string Sha256(std::string_view bytes, const std::function<void()>& poll = {});

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_PACKS_DIGEST_H_

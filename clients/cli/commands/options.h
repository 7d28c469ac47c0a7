#ifndef REFSYNTH_CLIENTS_CLI_COMMANDS_OPTIONS_H_
#define REFSYNTH_CLIENTS_CLI_COMMANDS_OPTIONS_H_

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "clients/cli/failure.h"
#include "service/options.h"

namespace refsynth::cli {

enum class Command : uint8_t {
  kServe,
  kInit,
  kSpecs,
  kApi,
  kCheck,
  kLock,
  kSynthesize,
  kUnlock,
  kRename,
  kMove,
  kMigrate,
  kReferences,
  kGuard,
  kMcp,
  kSpecCheck,
  kSpecTest,
};

// How to reach a server.
struct Remote {
  std::string address;  // Empty to run the service in process.
  bool tls = false;
  std::string tls_ca;
  std::string tls_cert;
  std::string tls_key;
  std::string tls_server_name;
  std::string token_file;
};

// The value of one --at or --symbol.
struct Naming {
  std::string text;
  bool is_symbol = false;
};

struct Options {
  Command command = Command::kCheck;
  std::vector<std::string> paths;
  std::string spec;
  bool aterm = false;
  std::vector<std::string> classpath;
  std::string jdk;
  uint32_t release = 0;
  std::string encoding;
  std::vector<std::string> exclude;
  bool trust_missing = false;
  Remote remote;
  // For `serve`, and for the service in process.
  service::ServerOptions server;
  double timeout_seconds = 0;
  bool json = false;

  std::string graph;
  bool profile = false;
  bool write = false;
  bool strip = false;
  bool allow_looked_up = false;
  uint32_t max_candidates = 10;
  uint32_t max_names = 0;
  // In the order of the command line.
  std::vector<Naming> subjects;
  std::vector<std::string> to;
  std::string batch;
  bool recursive = false;
  bool widen = false;
  std::string imports = "add";
  std::string recipe;
  std::string recipe_name;
  bool skip_unsupported = false;
  std::vector<std::string> base;
  std::vector<std::string> before;
  std::string format = "text";

  std::vector<std::string> include;
  std::string tool;
  bool offline = false;
};

// Returns an exit code if there is nothing left to run: after --help, or for a wrong command line.
std::variant<Options, ExitCode> ParseCommandLine(int argc, const char* const* argv);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_COMMANDS_OPTIONS_H_

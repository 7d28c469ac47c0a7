// The calls of the service, in plain structs: the commands see no gRPC and no protobuf.
#ifndef REFSYNTH_CLIENTS_CLI_RPC_CLIENT_H_
#define REFSYNTH_CLIENTS_CLI_RPC_CLIENT_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "clients/cli/commands/options.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/change.h"
#include "engine/refactor/check.h"
#include "engine/refactor/edits.h"
#include "engine/refactor/program.h"
#include "engine/refactor/rename.h"

namespace refsynth::cli {

struct SpecInfo {
  std::string id;
  std::string digest;
  std::vector<std::string> file_endings;
  std::string front_end;
  bool takes_libraries = false;
  bool builtin = false;
  std::string error;
};

struct RequestModule {
  std::string name;
  // Indexes into Request::modules and Request::apis.
  std::vector<uint32_t> dependencies;
  std::vector<uint32_t> apis;
};

struct Request {
  const std::string& spec;
  const std::vector<SourceFile>& files;
  const std::vector<std::string>& apis;
  const std::vector<RequestModule>& modules;
  bool trusts_missing = false;
};

// A `reason` is the API's enum value in lower case and without its prefix, such as "captured".

struct FoundCandidate {
  uint32_t lock = 0;
  Span replaces;
  std::string text;
  std::vector<Target> path;
};

struct EndedLock {
  uint32_t lock = 0;
  std::string reason;
  std::string message;
  Target culprit;
};

using Finding = std::variant<FoundCandidate, EndedLock, Diagnostic>;

struct Objection {
  std::string reason;
  std::string message;
  std::optional<uint32_t> lock;
  std::optional<Span> reference;
  Target target;
  Target culprit;
};

// The outcome of Unlock or Rename.
struct Proposal {
  // One for each file, which may change nothing.
  std::vector<FileChange> changes;
  std::vector<Objection> refusals;
  std::vector<std::string> old_names;
  std::vector<Diagnostic> notes;
  std::vector<Missing> trusted;
};

struct Verdict : CheckResult {
  std::vector<Missing> missing;
};

// A file is not source text, or not ATerm text.
class SyntaxFailure : public Failure {
 public:
  using Failure::Failure;
};

// Connects to the server, or starts the service in process, when it is first used. A call that
// fails throws Failure. Every index and span in an answer has been checked against the request.
class Client {
 public:
  explicit Client(const Options& options);
  ~Client();

  const std::vector<SpecInfo>& Specs();
  Verdict Check(const Request& request);
  void Lock(const Request& request, const std::function<void(LockResult)>& take_part);
  LockAllResult LockAll(const Request& request);
  void Synthesize(const Request& request, const std::vector<Reference>& locks,
                  const std::function<void(const std::vector<Finding>&)>& take_part);
  Proposal Unlock(const Request& request, const std::vector<Reference>& locks,
                  const Progress& progress);
  Proposal Unlock(const Request& request, const Locks& locks, const Progress& progress);
  Proposal Rename(const Request& request, const std::vector<Renaming>& renamings,
                  const Progress& progress);

 private:
  class Connection;
  Connection& connection();

  const Options& options_;
  std::unique_ptr<Connection> connection_;
  std::optional<std::vector<SpecInfo>> specs_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_RPC_CLIENT_H_

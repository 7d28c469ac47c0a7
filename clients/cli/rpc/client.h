// The calls of the service, in plain structs: the commands see no gRPC and no protobuf.
#ifndef REFSYNTH_CLIENTS_CLI_RPC_CLIENT_H_
#define REFSYNTH_CLIENTS_CLI_RPC_CLIENT_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "clients/cli/commands/options.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/change.h"
#include "engine/refactor/check.h"
#include "engine/refactor/edits.h"
#include "engine/refactor/guard.h"
#include "engine/refactor/migrate.h"
#include "engine/refactor/move.h"
#include "engine/refactor/program.h"
#include "engine/refactor/references.h"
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

using SynthesisResult = std::variant<FoundCandidate, EndedLock, Diagnostic>;

struct Objection {
  std::string reason;
  std::string message;
  std::optional<uint32_t> lock;
  std::optional<Span> reference;
  Target target;
  Target culprit;
};

// The outcome of an edit.
struct Proposal {
  // One for each file, which may change nothing.
  std::vector<FileChange> changes;
  std::vector<Objection> refusals;
  std::vector<std::string> old_names;
  std::vector<Diagnostic> notes;
  std::vector<Missing> trusted;
  std::vector<NewFile> new_files;
  std::vector<QualifiedRenaming> renamed;
};

// A program that the request's one was made from.
struct EarlierVersion {
  // For messages.
  std::string label;
  // Those that differ or are gone, and the names of the others.
  std::vector<SourceFile> files;
  std::vector<std::string> same;
};

struct GuardAnswer {
  std::vector<Finding> findings;
  Proposal repair;
  uint64_t checked = 0;
  uint64_t unseen = 0;
  uint64_t accepted = 0;
};

struct Verdict : CheckResult {
  std::vector<Missing> missing;
  // With --profile: the microseconds of each phase, and the steps of the costliest predicates.
  std::vector<std::pair<std::string, uint64_t>> phases;
  std::vector<std::pair<std::string, uint64_t>> predicates;
  uint64_t steps = 0;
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
                  const std::function<void(const std::vector<SynthesisResult>&)>& take_part);
  Proposal Unlock(const Request& request, const std::vector<Reference>& locks,
                  const Progress& progress);
  Proposal Unlock(const Request& request, const Locks& locks, const Progress& progress);
  Proposal Rename(const Request& request, const std::vector<Renaming>& renamings,
                  const Progress& progress);
  Proposal Relocate(const Request& request, const Move& move, const Progress& progress);
  Proposal Migrate(const Request& request, const Recipe& recipe, const Progress& progress);
  Uses FindReferences(const Request& request, const Subject& subject);
  GuardAnswer Guard(const Request& request, const std::vector<EarlierVersion>& earlier,
                    const Progress& progress);

  // The time that --timeout allows starts anew.
  void RestartClock();
  // From any thread: whether calls are to fail at once, the present one included.
  void SetCancelled(bool is_cancelled);

 private:
  class Connection;
  Connection& connection();

  const Options& options_;
  // Guards the pointer, for SetCancelled.
  std::mutex mutex_;
  bool is_cancelled_ = false;
  std::unique_ptr<Connection> connection_;
  std::optional<std::vector<SpecInfo>> specs_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_RPC_CLIENT_H_

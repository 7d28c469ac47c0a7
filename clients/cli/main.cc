#include <cstdlib>
#include <exception>
#include <new>

#include "clients/cli/commands/commands.h"
#include "clients/cli/mcp/server.h"
#include "clients/cli/output/console.h"
#include "service/transport/server.h"

namespace refsynth::cli {
namespace {

ExitCode Dispatch(Context& context) {
  const Options& options = context.options;
  if (!options.remote.address.empty() && !options.server.specs.empty()) {
    context.reporter.Note("--specs is ignored: the server " + options.remote.address +
                          " has its own packs");
  }
  switch (options.command) {
    case Command::kServe:
      service::Serve(options.server);
      return ExitCode::kDone;
    case Command::kInit:
      return RunInit(context);
    case Command::kSpecs:
      return RunSpecs(context);
    case Command::kApi:
      return RunApi(context);
    case Command::kCheck:
      return RunCheck(context);
    case Command::kLock:
      return RunLock(context);
    case Command::kSynthesize:
      return RunSynthesize(context);
    case Command::kUnlock:
      return RunUnlock(context);
    case Command::kRename:
      return RunRename(context);
    case Command::kMove:
      return RunMove(context);
    case Command::kMigrate:
      return RunMigrate(context);
    case Command::kReferences:
      return RunReferences(context);
    case Command::kGuard:
      return RunGuard(context);
    case Command::kMcp:
      return ServeMcp(options);
    case Command::kSpecCheck:
    case Command::kSpecTest:
      return RunSpecCommand(context);
  }
  return ExitCode::kBadInput;
}

Failure FailureOf(const Error& error) {
  switch (error.kind()) {
    case ErrorKind::kDeadline:
      return {ExitCode::kLimit, "the time that --timeout allows is over"};
    case ErrorKind::kStepLimit:
      return {ExitCode::kLimit, std::string(error.what()) + " (--max-steps)"};
    case ErrorKind::kMemoryLimit:
      return {ExitCode::kLimit, std::string(error.what()) + " (--max-memory-bytes)"};
    case ErrorKind::kCancelled:
    case ErrorKind::kNestingLimit:
    case ErrorKind::kInternal:
      return {ExitCode::kLimit, error.what()};
    default:
      return BadInput(error.what());
  }
}

Failure WithAdviceOnMarkers(const SyntaxFailure& failure, const Workspace& workspace) {
  if (!failure.span()) return failure;
  const SourceFile& file = workspace.files()[failure.span()->file];
  if (!file.is_read_only || !HasMarkers(file)) return failure;
  return BadInput(std::string(failure.what()) +
                      "; the file has markers, so give the same paths as 'refsynth lock' had",
                  failure.span());
}

ExitCode RunAndReport(Context& context) {
  const auto fail = [&](const Failure& failure) {
    context.reporter.Report(failure);
    return failure.code();
  };
  try {
    return Dispatch(context);
  } catch (const SyntaxFailure& failure) {
    return fail(WithAdviceOnMarkers(failure, context.workspace));
  } catch (const Failure& failure) {
    return fail(failure);
  } catch (const Error& error) {
    return fail(FailureOf(error));
  } catch (const std::bad_alloc&) {
    return fail({ExitCode::kLimit, "out of memory"});
  }
}

ExitCode Main(int argc, const char* const* argv) {
  const std::variant<Options, ExitCode> parsed = ParseCommandLine(argc, argv);
  if (const auto* code = std::get_if<ExitCode>(&parsed)) return *code;
  Context context{std::get<Options>(parsed)};
  const ExitCode code = RunAndReport(context);
  context.reporter.Flush();
  // Shutting gRPC down and freeing the service's caches takes longer than a small job.
  std::_Exit(static_cast<int>(code));
}

}  // namespace
}  // namespace refsynth::cli

int main(int argc, char** argv) {
  using refsynth::cli::ExitCode;
  try {
    return static_cast<int>(refsynth::cli::Main(argc, argv));
  } catch (const std::exception& error) {
    refsynth::cli::PrintError("refsynth: error: " + refsynth::cli::Printable(error.what()) + "\n");
    std::_Exit(static_cast<int>(ExitCode::kBadInput));
  }
}

// Asks a project's build for its modules, and writes them down.
#include <cstdlib>

#include "absl/cleanup/cleanup.h"
#include "clients/cli/commands/commands.h"
#include "clients/cli/files/files.h"
#include "clients/cli/project/process.h"
#include "clients/cli/project/project_file.h"
#include "languages/project_support.h"

namespace refsynth::cli {
namespace {

std::filesystem::path MakeScratchFolder() {
  const char* top = std::getenv("TMPDIR");
  std::string folder = RealPath(top != nullptr && *top != '\0' ? top : "/tmp") / "refsynth-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw BadInput(SystemErrorText("create", folder));
  return folder;
}

// What every run of the build has in common.
Invocation BuildInvocation(const Options& options, const std::filesystem::path& folder) {
  Invocation invocation{.folder = folder};
  if (!options.jdk.empty()) {
    if (!IsFolder(options.jdk + "/lib")) throw BadInput("--jdk: " + options.jdk + " is no JDK");
    invocation.variables["JAVA_HOME"] = RealPath(options.jdk);
  }
  if (options.timeout_seconds > 0) {
    invocation.deadline = std::chrono::steady_clock::now() +
                          std::chrono::duration_cast<std::chrono::microseconds>(
                              std::chrono::duration<double>(options.timeout_seconds));
  }
  return invocation;
}

languages::Project Inquire(const Options& options, const std::filesystem::path& folder,
                           std::vector<std::string>& warnings) {
  const languages::ProjectSupport* support = languages::FindProjectSupportIn(folder);
  if (support == nullptr) {
    throw BadInput(NameFromHere(folder) + " has no build file of Maven or Gradle; for another " +
                   "build, write " + std::string(kProjectFile) + " yourself");
  }
  const Invocation common = BuildInvocation(options, folder);
  languages::BuildInquiry inquiry{folder, MakeScratchFolder(), options.tool, options.offline};
  const absl::Cleanup remover = [&] {
    std::error_code ignored;
    std::filesystem::remove_all(inquiry.scratch, ignored);
  };
  inquiry.warn = [&](const std::string& message) { warnings.push_back(message); };
  inquiry.run = [&](const std::vector<std::string>& words,
                    const std::map<std::string, std::string>& variables) {
    Invocation invocation = common;
    invocation.words = words;
    invocation.variables.insert(variables.begin(), variables.end());
    const std::optional<Exit> exit = RunProgram(invocation);
    if (!exit) throw BadInput("cannot run " + words[0] + ": it is not installed");
    return languages::ToolRun{exit->succeeded, exit->output + exit->errors};
  };
  const ProgressBar bar("init");
  return support->ask_build(inquiry);
}

}  // namespace

ExitCode RunInit(Context& context) {
  const Options& options = context.options;
  if (options.paths.size() > 1) throw BadInput("'init' takes one DIR");
  if (!IsFolder(options.paths[0])) throw BadInput(options.paths[0] + " is not a folder");
  const std::filesystem::path folder = RealPath(options.paths[0]);
  std::vector<std::string> warnings;
  languages::Project project = Inquire(options, folder, warnings);
  if (!options.jdk.empty()) project.jdk = RealPath(options.jdk);
  WriteProjectFile(project, folder);
  for (const std::string& warning : warnings) {
    context.reporter.Report(Diagnostic{spec::Severity::kWarning, warning});
  }
  const std::string file = NameFromHere(folder / kProjectFile);
  if (options.json) {
    JsonLines& json = context.reporter.json();
    json.Begin("project").Text("file", file).Number("modules", project.modules.size()).End();
  } else {
    PrintError("wrote " + PrintableLine(file) + " with " + Count(project.modules.size(), "module") +
               "\n");
  }
  return ExitCode::kDone;
}

}  // namespace refsynth::cli

#include "clients/cli/commands/commands.h"
#include "clients/cli/output/console.h"
#include "languages/builtin.h"

namespace refsynth::cli {

ExitCode RunApi(Context& context) {
  const Options& options = context.options;
  if (options.paths.size() > 1) throw BadInput("'api' takes one PATH");
  if (options.paths.empty() && options.jdk.empty() && options.release == 0) {
    throw BadInput("'api' takes a PATH or, for the platform's API, --jdk or --release");
  }
  if (IsTerminal(Stream::kOutput)) throw BadInput("the API is binary; redirect it to a file");
  std::optional<std::string> path;
  if (!options.paths.empty()) path = options.paths[0];
  for (const languages::BuiltinPack& pack : languages::BuiltinPacks()) {
    if (!pack.plugin.extract_api || (!options.spec.empty() && pack.name != options.spec)) continue;
    std::vector<std::string> warnings;
    Print(
        pack.plugin.extract_api(path, {.jdk = options.jdk, .release = options.release}, warnings));
    for (const std::string& warning : warnings) context.reporter.Note(warning);
    return ExitCode::kDone;
  }
  throw BadInput("'" + options.spec + "' is not a built-in spec that takes libraries");
}

}  // namespace refsynth::cli

#include "clients/cli/commands/commands.h"
#include "clients/cli/output/console.h"
#include "languages/builtin.h"

namespace refsynth::cli {

ExitCode RunApi(Context& context) {
  if (context.options.paths.size() > 1) throw BadInput("'api' takes one PATH");
  if (IsTerminal(Stream::kOutput)) throw BadInput("the API is binary; redirect it to a file");
  const std::string& spec = context.options.spec;
  for (const languages::BuiltinPack& pack : languages::BuiltinPacks()) {
    if (!pack.plugin.extract_api || (!spec.empty() && pack.name != spec)) continue;
    Print(pack.plugin.extract_api(context.options.paths[0]));
    return ExitCode::kDone;
  }
  throw BadInput("'" + spec + "' is not a built-in spec that takes libraries");
}

}  // namespace refsynth::cli

#include "engine/binding/missing.h"

#include <algorithm>

namespace refsynth {
namespace {

std::string TextIn(const Analysis& analysis, TermId token, uint32_t property) {
  const Terms& terms = analysis.solver().terms();
  const TermId value = analysis.Property(token, property);
  return value != 0 && terms.IsString(value) ? std::string(terms.Text(value)) : "";
}

void AddMissingIn(const Analysis& analysis, uint32_t file, std::vector<Missing>& missing) {
  const Workspace& workspace = analysis.workspace();
  const Library* library = workspace.program().library.get();
  for (const NodeId node : workspace.syntax(file).names()) {
    std::string name =
        TextIn(analysis, analysis.TermAt({file, node}), analysis.properties().missing);
    if (name.empty()) continue;
    const bool is_simple = name == workspace.NameAt({file, node});
    std::string package = library == nullptr || is_simple ? "" : library->PackageOf(name);
    missing.push_back(
        {std::move(name), std::move(package), workspace.ToFile(workspace.SpanOf({file, node}))});
  }
}

}  // namespace

std::vector<Missing> FindMissing(const Analysis& analysis) {
  const Workspace& workspace = analysis.workspace();
  std::vector<Missing> missing;
  for (uint32_t file = 0; file < workspace.size() && analysis.solver().errors() != 0; ++file) {
    workspace.budget().Poll();
    if (!workspace.IsReadOnly(file)) AddMissingIn(analysis, file, missing);
  }
  return missing;
}

std::vector<std::string> MissingBehind(const Analysis& analysis, Span token) {
  const PropertyIds& properties = analysis.properties();
  std::string own = TextIn(analysis, analysis.TokenAt(token), properties.missing);
  if (own.empty()) own = TextIn(analysis, analysis.TokenAt(token), properties.lacks);
  std::vector<Missing> nearby;
  AddMissingIn(analysis, token.file, nearby);
  std::vector<std::string> names;
  for (Missing& missing : nearby) {
    // The import of a simple name says more.
    const bool ends_in_own = !own.empty() && missing.name.ends_with(own) &&
                             missing.name.size() == missing.package.size() + 1 + own.size();
    if (ends_in_own) return {std::move(missing.name)};
    if (std::ranges::count(names, missing.name) == 0) names.push_back(std::move(missing.name));
  }
  return own.empty() ? names : std::vector{own};
}

}  // namespace refsynth

#include "engine/binding/subjects.h"

namespace refsynth {

Site NameAtByte(const Workspace& workspace, uint32_t file, uint32_t offset) {
  const Span span = workspace.FromFile({file, offset, offset});
  if (const std::optional<Error>& error = workspace.WhyLeftOut(file)) throw Error(*error);
  const std::optional<NodeId> name = workspace.syntax(file).NameAround(span.start);
  if (!name) throw Error(ErrorKind::kBadLock, "there is no name here", workspace.ToFile(span));
  return {file, *name};
}

Target DeclarationNamedBy(const Analysis& analysis, Site name) {
  const TermId token = analysis.TermAt(name);
  const Span span = analysis.workspace().SpanOf(name);
  if (analysis.bindings().IsReference(token)) {
    Target target = analysis.TargetOf(analysis.ChosenTarget(name));
    if (target.known()) return target;
  } else if (!analysis.Has(token, analysis.properties().other)) {
    return {span};
  }
  throw Error(ErrorKind::kBadLock, "it is not known which declaration this name refers to",
              analysis.workspace().ToFile(span));
}

}  // namespace refsynth

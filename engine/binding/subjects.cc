#include "engine/binding/subjects.h"

namespace refsynth {

void RequireName(const Workspace& workspace, Site site, const std::string& expected) {
  if (expected.empty() || workspace.NameAt(site) == expected) return;
  throw Error(ErrorKind::kBadLock,
              "the name here is `" + std::string(workspace.NameAt(site)) + "`, not `" + expected +
                  "`; offsets count the file's bytes, not characters",
              workspace.ToFile(workspace.SpanOf(site)));
}

Site NameAtByte(const Workspace& workspace, const Subject& subject) {
  const uint32_t file = subject.file;
  const Span span = workspace.FromFile({file, subject.offset, subject.offset});
  if (const std::optional<Error>& error = workspace.WhyLeftOut(file)) throw Error(*error);
  const std::optional<NodeId> name = workspace.syntax(file).NameAround(span.start);
  if (!name) throw Error(ErrorKind::kBadLock, "there is no name here", workspace.ToFile(span));
  RequireName(workspace, {file, *name}, subject.name);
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

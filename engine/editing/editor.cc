#include "engine/editing/editor.h"

#include <algorithm>

namespace refsynth {

const Editor* EditorOf(const Workspace& workspace) {
  const FrontEnd* front_end = workspace.language().front_end.get();
  const bool has_terms = std::ranges::any_of(workspace.program().files, &SourceFile::is_aterm);
  return front_end == nullptr || has_terms ? nullptr : front_end->editor();
}

const Editor& RequireEditor(const Workspace& workspace, std::string_view purpose) {
  if (const Editor* editor = EditorOf(workspace)) return *editor;
  throw Error(ErrorKind::kBadInput,
              std::string(purpose) + " needs source text in a language that supports it");
}

}  // namespace refsynth

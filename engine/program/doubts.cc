#include "engine/program/doubts.h"

#include <algorithm>
#include <optional>
#include <string>

namespace refsynth {
namespace {

bool IsHigh(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

// In Shift_JIS, GBK and Big5, the second byte of a character may look like ASCII. That changes the
// meaning where it looks like a backslash, and in a name.
std::optional<Span> FindDoubtfulText(const Workspace& workspace, uint32_t file) {
  const std::string& text = workspace.text(file);
  for (uint32_t at = 1; at < text.size(); ++at) {
    if (text[at] == '\\' && IsHigh(text[at - 1])) return Span{file, at, at + 1};
  }
  for (const NodeId name : workspace.syntax(file).names()) {
    const Span span = workspace.SpanOf({file, name});
    if (std::any_of(text.begin() + span.start, text.begin() + span.end, IsHigh)) return span;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Diagnostic> DoubtsAbout(const Workspace& workspace) {
  std::vector<Diagnostic> warnings;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    if (workspace.IsReadOnly(file)) continue;
    if (const std::optional<Error>& error = workspace.WhyLeftOut(file)) {
      warnings.push_back({spec::Severity::kWarning,
                          std::string("this file is left out: ") + error->what(), error->span()});
    } else if (const std::optional<Span> span = workspace.IsEncodingGuessed(file)
                                                    ? FindDoubtfulText(workspace, file)
                                                    : std::nullopt) {
      warnings.push_back({spec::Severity::kWarning,
                          "this file is not UTF-8 and was read as Latin-1, but in another encoding "
                          "it reads differently here; say which it has with --encoding",
                          workspace.ToFile(*span)});
    }
  }
  return warnings;
}

}  // namespace refsynth

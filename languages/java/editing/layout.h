// How declarations stand in the text: their comments, their indentation and their modifiers.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_LAYOUT_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_LAYOUT_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/editing/plan.h"
#include "languages/java/editing/outline.h"
#include "languages/java/source/tokens.h"

namespace refsynth::languages::java {

std::string_view LineEndOf(std::string_view text);
uint32_t LineStart(std::string_view text, uint32_t offset);
// Just after the line's end.
uint32_t NextLineStart(std::string_view text, uint32_t offset);
bool IsBlank(std::string_view text, Range range);
// The blanks that start the line.
std::string IndentationAt(std::string_view text, uint32_t offset);

// One file's tokens, at their places in its text.
class Layout {
 public:
  struct ModifierChange {
    // A keyword, or "" for none.
    std::optional<std::string> access;
    std::optional<bool> is_static;
    bool adds_final = false;
  };

  Layout(const Workspace& workspace, uint32_t file);

  const std::string& text() const { return text_; }
  const std::vector<Token>& tokens() const { return tokens_; }
  std::string_view TextOf(const Token& token) const;
  // The index of the first token that starts at or after the offset.
  size_t TokenAt(uint32_t offset) const;

  // With the comments that stand directly above it, and one that ends its line.
  Range WithComments(Range declaration) const;
  // What goes when that is cut: its lines, and the blank ones that set it apart.
  Range WithRoom(Range commented) const;

  bool HasModifier(Node declaration, std::string_view keyword) const;
  std::vector<Replacement> ChangeModifiers(Node declaration, const ModifierChange& change) const;

  // The stretch with the edits made, and with each line after the first indented as given in place
  // of as the first is.
  std::vector<PlanPiece> Carry(Range stretch, std::vector<Replacement> edits,
                               const std::string& indentation, std::string_view line_end) const;

 private:
  // The indexes of the modifiers' keywords, and then that of the token which follows them all.
  std::vector<size_t> Modifiers(Node declaration) const;
  size_t SkipAnnotation(size_t at) const;
  std::vector<Range> CommentsIn(Range gap) const;
  bool IsInRigidTextBlock(uint32_t offset, const std::string& indentation) const;

  uint32_t file_;
  const std::string& text_;
  std::vector<Token> tokens_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_LAYOUT_H_

#ifndef REFSYNTH_ENGINE_REFACTOR_FRONT_END_H_
#define REFSYNTH_ENGINE_REFACTOR_FRONT_END_H_

#include <optional>
#include <string>
#include <string_view>

#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth {

class Editor;

// Turns a language's source text into terms and references back into text. It never resolves a
// name. One FrontEnd serves many threads at once.
class FrontEnd {
 public:
  virtual ~FrontEnd() = default;

  // `text` is valid UTF-8 without a byte-order mark; lines end in LF, CRLF or CR.
  //
  // Identifiers become kName nodes, once each. The range of a name, and that of every constructor
  // that can be part of a reference, covers exactly its text.
  //
  // Polls `budget`. Throws Error(kSyntax) with a place, or Error(kNestingLimit) past
  // `budget.limits().nesting`.
  virtual Tree Parse(std::string_view text, const Budget& budget) const = 0;

  // The same for a file with SourceFile::settings.
  virtual Tree ParseWith(std::string_view /*settings*/, std::string_view text,
                         const Budget& budget) const {
    return Parse(text, budget);
  }

  // The same, but it may leave out the documentation, and the bodies that hold none of the pack's
  // always checked constructors. Nothing if the text has to be parsed whole, as where it spells a
  // name in another way than its tree would.
  virtual std::optional<Tree> ParseOutline(std::string_view /*settings*/, std::string_view /*text*/,
                                           const Budget& /*budget*/) const {
    return std::nullopt;
  }

  // A text that does not parse, with its names spelled as they are in trees.
  virtual std::string PlainText(std::string_view text, const Budget& /*budget*/) const {
    return std::string(text);
  }

  // The text of a reference: a term made of the pack's reference constructors and those of its
  // respellings. A kName or kString node may stand in for a subterm of any sort, and is printed as
  // it is.
  virtual std::string Print(const Tree& tree, NodeId reference) const = 0;

  // Whether `name` is an identifier and no keyword.
  virtual bool IsName(std::string_view name) const = 0;

  // Symbols, imports and moves need one. Its interface is not public, so only a built-in front end
  // has one.
  virtual const Editor* editor() const { return nullptr; }
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_FRONT_END_H_

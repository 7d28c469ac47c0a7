#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_SKELETON_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_SKELETON_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/error.h"
#include "languages/java/source/tokens.h"
#include "languages/java/source/unescaped.h"

namespace refsynth::java {

// What tree-sitter gets to parse: the file without comments and layout, with one spelling for all
// identifiers and one for each type of literal. That is a fraction of the text, and it steps around
// what tree-sitter-java gets wrong: Unicode escapes, some literals, contextual keywords as names,
// annotations before `...` (which becomes `[]`), and `(a) - b`, which it may take for a cast.
class Skeleton {
 public:
  static constexpr std::string_view kIdentifier = "x";
  static constexpr std::string_view kSmallInt = "0";
  static constexpr std::string_view kInt = "1";
  static constexpr std::string_view kLong = "1L";
  static constexpr std::string_view kFloat = "1f";
  static constexpr std::string_view kDouble = "1d";
  static constexpr std::string_view kCharacter = "'c'";
  static constexpr std::string_view kString = "'s'";

  // `source` must outlive this.
  Skeleton(const Unescaped& source, const Budget& budget);

  std::string_view text() const { return text_; }
  // The token from which this byte of text() was made.
  const Token& TokenAt(uint32_t offset) const { return tokens_[token_of_byte_[offset]]; }
  // Where a range of text() stands in the file.
  Range Original(Range range) const;

 private:
  void Append(std::string_view spelling, size_t token);

  const Unescaped& source_;
  std::vector<Token> tokens_;
  std::string text_;
  std::vector<uint32_t> token_of_byte_;
};

}  // namespace refsynth::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_SKELETON_H_

#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_SKELETON_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_SKELETON_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/error.h"
#include "languages/java/source/tokens.h"
#include "languages/java/source/unescaped.h"

namespace refsynth::languages::java {

// What tree-sitter gets to parse: the file without comments and layout, with one identifier for
// each name, dotted or not, and one spelling for each type of literal. That is a fraction of the
// text, and it steps around what tree-sitter-java gets wrong: Unicode escapes, some literals,
// contextual keywords as names, annotations before `...` (which becomes `[]`), and `(a) - b`, which
// it may take for a cast.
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
  const Token& TokenAt(uint32_t offset) const { return tokens_[origins_[offset].first]; }
  // For an identifier: the words of its name, with the dots between them.
  std::span<const Token> TokensAt(uint32_t offset) const {
    return {&TokenAt(offset), origins_[offset].last - origins_[offset].first + 1};
  }
  // Where a range of text() stands in the file.
  Range Original(Range range) const;

  std::span<const Token> tokens() const { return tokens_; }

 private:
  // The tokens that a byte stands for.
  struct Origin {
    uint32_t first;
    uint32_t last;
  };

  void Append(std::string_view spelling, Origin origin);

  const Unescaped& source_;
  std::vector<Token> tokens_;
  std::string text_;
  std::vector<Origin> origins_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_SKELETON_H_

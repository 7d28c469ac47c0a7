#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_TOKENS_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_TOKENS_H_

#include <cstdint>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/error.h"
#include "languages/java/source/unescaped.h"

namespace refsynth::languages::java {

enum class TokenKind : uint8_t {
  kIdentifier,  // Contextual keywords too.
  kKeyword,
  kNumber,
  kCharacter,
  kString,
  kSign,  // One character of an operator or separator, or `...`.
  kEnd,   // Stands after the last token of a Lookahead.
};

// The ranges are those of Unescaped::text().
struct Token {
  TokenKind kind;
  Range range;
  // The Javadoc comment, or the run of `///` comments, before the token, if any.
  Range doc;
};

// JLS 3.5. Throws Error(kSyntax) for a stray character, or a comment or literal that does not end.
std::vector<Token> Tokenize(const Unescaped& source, const Budget& budget);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_TOKENS_H_

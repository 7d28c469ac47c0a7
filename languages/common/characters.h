#ifndef REFSYNTH_LANGUAGES_COMMON_CHARACTERS_H_
#define REFSYNTH_LANGUAGES_COMMON_CHARACTERS_H_

#include <cstddef>
#include <string_view>

namespace refsynth::languages {

struct Character {
  char32_t code = 0;
  size_t bytes = 0;
};

// The first character of a text that is not empty. A byte that starts no UTF-8 sequence gives
// U+FFFD.
Character FirstCharacter(std::string_view utf8);

// Whether Unicode counts the character as alphabetic.
bool IsLetter(char32_t code);

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_COMMON_CHARACTERS_H_

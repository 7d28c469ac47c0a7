#ifndef REFSYNTH_ENGINE_TEXT_WORDS_H_
#define REFSYNTH_ENGINE_TEXT_WORDS_H_

#include <cstdint>
#include <string_view>
#include <vector>

namespace refsynth {

// The offsets at which `word` stands in `text` with no letter, digit or `_` beside it. The letter
// of an escape such as `\n` does not count.
std::vector<uint32_t> FindWord(std::string_view text, std::string_view word);
bool HasWord(std::string_view text, std::string_view word);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_WORDS_H_

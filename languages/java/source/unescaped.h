#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_UNESCAPED_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_UNESCAPED_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/error.h"

namespace refsynth::languages::java {

// A file's text after its Unicode escapes are translated (JLS 3.3).
class Unescaped {
 public:
  // `original` must outlive this. Throws Error(kSyntax) for a malformed escape.
  Unescaped(std::string_view original, const Budget& budget);

  std::string_view text() const { return escapes_.empty() ? original_ : translated_; }
  std::string_view Text(Range range) const {
    return text().substr(range.start, range.end - range.start);
  }
  // Where a range of text() stands in the file.
  Range Original(Range range) const {
    return escapes_.empty() ? range : Range{Original(range.start), Original(range.end)};
  }

 private:
  // The offsets just after an escape.
  struct Escape {
    uint32_t translated;
    uint32_t original;
  };

  uint32_t Original(uint32_t offset) const;

  std::string_view original_;
  std::string translated_;
  std::vector<Escape> escapes_;
};

// Appends a code point, or a lone surrogate, as UTF-8.
void AppendUtf8(char32_t code, std::string& out);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_UNESCAPED_H_

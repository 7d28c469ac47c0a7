#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_JAVADOC_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_JAVADOC_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/error.h"

namespace refsynth::languages::java {

// What a Javadoc tag names. Each range is one word.
struct DocReference {
  enum class Kind : uint8_t { kType, kField, kMethod, kParameter, kTypeParameter };
  struct Parameter {
    std::vector<Range> type;
    uint32_t dimensions = 0;
  };

  Kind kind = Kind::kType;
  std::vector<Range> type;
  Range name;
  std::vector<Parameter> parameters;
};

// The references of `{@link}`, `{@linkplain}`, `{@value}`, `@see`, `@throws`, `@exception` and
// `@param` in the comment at that range of `text`, and the links such as `[List]` of a Markdown
// comment. Malformed ones are left out.
std::vector<DocReference> ParseJavadoc(std::string_view text, Range comment, const Budget& budget);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_JAVADOC_H_

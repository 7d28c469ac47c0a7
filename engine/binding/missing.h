// What the spec says is neither in the program nor in its library.
#ifndef REFSYNTH_ENGINE_BINDING_MISSING_H_
#define REFSYNTH_ENGINE_BINDING_MISSING_H_

#include <string>
#include <vector>

#include "engine/binding/analysis.h"

namespace refsynth {

// The names with the property `missing`, in their order and with spans in the files as sent.
std::vector<Missing> FindMissing(const Analysis& analysis);

// The missing things that may be why the spec cannot decide on a token, likeliest first.
std::vector<std::string> MissingBehind(const Analysis& analysis, Span token);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_MISSING_H_

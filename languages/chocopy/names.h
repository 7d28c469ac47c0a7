#ifndef REFSYNTH_LANGUAGES_CHOCOPY_NAMES_H_
#define REFSYNTH_LANGUAGES_CHOCOPY_NAMES_H_

#include <memory>
#include <string_view>

#include "engine/graph/library.h"

namespace refsynth::languages::chocopy {

bool IsKeyword(std::string_view word);

// Whether the word is made like a name. Beyond ASCII, only letters count that Python does not
// normalize, so that names which differ here differ there.
bool IsIdentifier(std::string_view word);

// Python renames or calls such names by itself.
inline bool IsReserved(std::string_view name) { return name.starts_with("__"); }

// The names that Python defines, as the relations `builtin` and `reserved` of graph.stx.
std::shared_ptr<const Library> MakePythonLibrary();

}  // namespace refsynth::languages::chocopy

#endif  // REFSYNTH_LANGUAGES_CHOCOPY_NAMES_H_

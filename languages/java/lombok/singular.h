#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_SINGULAR_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_SINGULAR_H_

#include <optional>

#include "languages/java/lombok/file.h"

namespace refsynth::languages::java::lombok {

// The types in the members that @Singular gives a builder.
struct Collection {
  // An element's; or a key's and a value's.
  Terms one;
  Term many;
};

// Nothing for a type that Lombok may not know.
std::optional<Collection> CollectionAt(const File& file, NodeId type);

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_SINGULAR_H_

// A static field is initialized along with its class, so moving it changes when that happens.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_INITIALIZATION_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_INITIALIZATION_H_

#include <string>

#include "engine/binding/analysis.h"
#include "languages/java/editing/outline.h"

namespace refsynth::languages::java {

struct FieldMove {
  enum class Place : uint8_t { kFirst, kAmongFields, kLast };

  // Where it must stand in its new class.
  Place place = Place::kAmongFields;
  // Why it cannot move, if it cannot.
  std::string obstacle;
};

FieldMove JudgeFieldMove(const Analysis& analysis, const Declaration& field,
                         const Declaration& destination);

bool HasStaticBlock(Node type);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_INITIALIZATION_H_

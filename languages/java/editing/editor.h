#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_EDITOR_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_EDITOR_H_

#include "engine/editing/editor.h"

namespace refsynth::languages::java {

const Editor& JavaEditing();

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_EDITOR_H_

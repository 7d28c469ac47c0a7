#ifndef REFSYNTH_LANGUAGES_JAVA_FIRST_TERMS_H_
#define REFSYNTH_LANGUAGES_JAVA_FIRST_TERMS_H_

#include "languages/builtin.h"

namespace refsynth::languages::java {

// Version 1 of the plugin, for users' packs that were written for it. It rewrites the terms of
// version 2, which has tokens for `this`, constructors and anonymous classes.
Plugin WithFirstTerms(const Plugin& second);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_FIRST_TERMS_H_

// Which imports a file needs. Editor says what each of these does.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_IMPORTS_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_IMPORTS_H_

#include <map>
#include <vector>

#include "engine/editing/editor.h"

namespace refsynth::languages::java {

std::map<Span, bool> SurveyImports(const Analysis& analysis, uint32_t file);
Proposals SettleImports(LockJudge& judge, const std::vector<LockJudge::Broken>& broken);
Proposals ImportQualified(LockJudge& judge, const std::vector<Editor::Respelled>& respelled);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_IMPORTS_H_

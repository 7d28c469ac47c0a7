// Names that a running program uses, and that no binding rule sees.
#ifndef REFSYNTH_ENGINE_REPAIR_OLD_NAMES_H_
#define REFSYNTH_ENGINE_REPAIR_OLD_NAMES_H_

#include <string>
#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/refactor/edits.h"

namespace refsynth {

// Refuses to rename or move a declaration that the platform looks up, or to make one of the kind
// that changes what a program does just by being there.
std::vector<Refusal> RefuseLookedUp(LockJudge& judge);

// The former names of the renamed declarations, but for those that the spec shows to be local.
std::vector<std::string> OldNames(const Ledger& ledger, const Analysis& analysis);

// A note for each string literal that spells one of the names.
std::vector<Diagnostic> NoteStrings(const Workspace& workspace,
                                    const std::vector<std::string>& names);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_OLD_NAMES_H_

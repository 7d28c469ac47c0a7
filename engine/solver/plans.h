// What Code works out ahead of time about rule choice and query keys.
#ifndef REFSYNTH_ENGINE_SOLVER_PLANS_H_
#define REFSYNTH_ENGINE_SOLVER_PLANS_H_

#include <vector>

#include "engine/solver/code.h"

namespace refsynth {

// By predicate: whether solving a call of it can ask a query.
std::vector<bool> FindQueryingPredicates(const spec::Spec& spec);

// Fills the predicate's dispatch table, once its rules are lowered.
void PlanDispatch(const Code& code, CompiledPredicate& predicate);

// Chooses each relation's key and compiles the queries, once all predicates are lowered.
void PlanQueries(Code& code);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SOLVER_PLANS_H_

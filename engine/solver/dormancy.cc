// The solver's lazy calls. A dormant one keeps its scopes open, so no query can miss what it adds.
#include <algorithm>

#include "engine/solver/solver.h"

namespace refsynth {

void Solver::SolveLazyCalls(Selector& selector) {
  // One predicate after the other, in the order of their first calls.
  absl::flat_hash_map<spec::PredicateId, size_t> ranks;
  for (const Address call : lazy_calls_) ranks.try_emplace(task(call).goal().id, ranks.size());
  std::ranges::stable_sort(lazy_calls_, {},
                           [&](Address call) { return ranks[task(call).goal().id]; });
  std::vector<Address> needed;
  for (const Address address : std::exchange(lazy_calls_, {})) {
    budget_.Step();
    const Task call = task(address);
    const std::vector<Hold>& holds = call.goal().holds;
    const auto is_on_scope = [&](const Hold& hold) {
      return terms_.IsScope(call.argument(hold.index));
    };
    if (!std::ranges::all_of(holds, is_on_scope) || selector.Declares(call)) {
      needed.push_back(address);
      continue;
    }
    terms_.Set(address + Task::kState, Task::kDormant);
    terms_.Set(address + Task::kMessage, call.message() | Task::kQuiet);
    for (const Hold& hold : holds)
      dormant_[call.argument(hold.index)].emplace_back(address, hold.labels);
  }
  for (size_t index = 0; index < waits_.size() && !dormant_.empty(); ++index) {
    const auto [waiter, blocker] = waits_[index];
    if (blocker.is_edge() && task(waiter).is_waiting()) WakeCallsOn(blocker);
  }
  Run(false);
  for (const Address call : needed) RunTask(call);
}

void Solver::Rouse(Address call) {
  WakeCall(call);
  Run(false);
}

bool Solver::IsDormant(Blocker edge) const {
  const auto found = dormant_.find(edge.term);
  return found != dormant_.end() && std::ranges::any_of(found->second, [&](const auto& entry) {
           return terms_[entry.first + Task::kState] == Task::kDormant &&
                  code_.vocabulary.Contains(entry.second, edge.label);
         });
}

void Solver::WakeCall(Address call) {
  if (terms_[call + Task::kState] != Task::kDormant) return;
  terms_.Set(call + Task::kState, Task::kWaiting);
  unsolved_ += task(call).goal().is_error ? 1 : 0;
  ready_.push_back(call);
}

void Solver::WakeCallsOn(Blocker edge) {
  const auto found = dormant_.find(edge.term);
  if (found == dormant_.end()) return;
  // What is made ready last runs first.
  for (size_t index = found->second.size(); index-- > 0;) {
    const auto [call, labels] = found->second[index];
    if (code_.vocabulary.Contains(labels, edge.label)) WakeCall(call);
  }
}

}  // namespace refsynth

#include "engine/synthesis/fingerprint.h"

#include <functional>

namespace refsynth {
namespace {

// Stands for the candidate's own syntax, and for terms that only repackage it.
constexpr uint64_t kSyntaxHash = 1;
constexpr uint64_t kVariableHash = 2;
// Below this a term counts by its address, which can only make equal states look different.
constexpr int kMaxHashDepth = 200;

}  // namespace

uint64_t Fingerprinter::OfWaitingGoals() {
  known_.clear();
  ignores_syntax_ = true;
  uint64_t sum = 0;
  Address previous = 0;
  for (const Solver::Wait& wait : std::span(solver_.waits()).subspan(base_.waits)) {
    const Task task = solver_.task(wait.task);
    if (!task.is_waiting() || !task.goal().is_error || wait.task == previous) continue;
    previous = wait.task;
    uint64_t hash = task.goal_index();
    for (uint32_t index = 0; index < task.goal().term_count; ++index) {
      hash = MixHash(hash, Of(task.argument(index), 0));
    }
    sum += hash;
  }
  return sum;
}

uint64_t Fingerprinter::OfQuery(const CompiledQuery& query, std::span<const TermId> terms) {
  known_.clear();
  ignores_syntax_ = false;
  uint64_t hash = MixHash(&query - solver_.code().queries.data(), Of(terms[0], 0));
  for (const TermId capture : terms.subspan(2)) hash = MixHash(hash, Of(capture, 0));
  return hash;
}

uint64_t Fingerprinter::Of(TermId term, int depth) {
  solver_.budget().Step();
  term = terms_.Deref(term);
  const bool is_old = term < base_.heap.top;
  const uint64_t by_address = MixHash(0, term);
  if (depth == kMaxHashDepth) return by_address;
  switch (terms_.Kind(term)) {
    case TermKind::kVariable:
      return is_old ? by_address : terms_.Has(term, header::kHole) ? kSyntaxHash : kVariableHash;
    case TermKind::kApply:
      if (terms_.Has(term, header::kSynthesized) && ignores_syntax_) return kSyntaxHash;
      return is_old && terms_.Has(term, header::kIndexed) ? by_address : OfApply(term, depth);
    case TermKind::kScope:
      if (solver_.graph().IsLibrary(term)) {
        return std::hash<std::string_view>()(solver_.graph().LibraryKey(term));
      }
      return is_old ? by_address : OfScope(term, depth);
    case TermKind::kAstId:
      if (terms_.Payload(term) >= base_.heap.top && terms_.Payload(term) < kLibraryIdentity) {
        return kSyntaxHash;
      }
      break;
    case TermKind::kString:
    case TermKind::kInteger:
    case TermKind::kLabel:
      break;
  }
  return MixHash(header::Of(terms_.Kind(term)), uint64_t{terms_.Payload(term)} << 3);
}

uint64_t Fingerprinter::OfApply(TermId apply, int depth) {
  if (const auto known = known_.find(apply); known != known_.end()) return known->second;
  uint64_t hash = MixHash(0, uint64_t{terms_.Constructor(apply)} << 32);
  bool only_syntax = terms_.Arity(apply) > 0;
  for (uint32_t index = 0; index < terms_.Arity(apply); ++index) {
    const uint64_t argument = Of(terms_.Argument(apply, index), depth + 1);
    only_syntax &= argument == kSyntaxHash;
    hash = MixHash(hash, argument);
  }
  return known_[apply] = only_syntax ? kSyntaxHash : hash;
}

uint64_t Fingerprinter::OfScope(TermId scope, int depth) {
  met_fresh_scope_ = true;
  // A cycle back to the scope sees this stand-in.
  const auto [known, is_new] = known_.try_emplace(scope, kVariableHash + 1);
  if (!is_new) return known->second;
  uint64_t hash = kVariableHash + 2;
  solver_.graph().ForEachEntry(scope, [&](spec::LabelId label, TermId value) {
    hash += MixHash(label, Of(value, depth + 1));
  });
  return known_[scope] = hash;
}

}  // namespace refsynth

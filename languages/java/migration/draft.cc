#include "languages/java/migration/draft.h"

#include <algorithm>
#include <utility>

namespace refsynth::languages::java::migration {

void Draft::Overwrite(Span span, PlanPiece piece) {
  auto lock =
      std::ranges::lower_bound(locks_.uses, Span{span.file, span.start, 0}, {}, &UseLock::token);
  for (; lock != locks_.uses.end() && lock->token < Span{span.file, span.end, 0}; ++lock) {
    Release(*lock);
  }
  plan_.splices.push_back({span, {std::move(piece)}});
}

void Draft::Note(const std::string& message) {
  if (said_.insert(message).second) plan_.notes.push_back({spec::Severity::kNote, message});
}

void Draft::Refuse(Refusal::Reason reason, Span place, const std::string& message) {
  if (!said_.insert(message).second) return;
  plan_.refusals.push_back(
      {.reason = reason, .message = message, .reference = workspace_.ToFile(place)});
}

Plan Draft::Finish(std::shared_ptr<const Library> library) && {
  for (const auto& [lock, name] : new_names_) {
    if (!IsReleased(*lock)) plan_.Replace(lock->token, workspace_.Spell(lock->token.file, name));
  }
  std::vector<UseLock> uses = std::move(added_);
  const auto added = static_cast<ptrdiff_t>(uses.size());
  std::ranges::stable_sort(uses, {}, &UseLock::token);
  uses.reserve(uses.size() + locks_.uses.size());
  for (UseLock& lock : locks_.uses) {
    if (!IsReleased(lock)) uses.push_back(std::move(lock));
  }
  std::ranges::inplace_merge(uses, uses.begin() + added, {}, &UseLock::token);
  locks_.uses = std::move(uses);
  plan_.library = EditLibrary(std::move(library), std::move(library_edits_));
  return std::move(plan_);
}

}  // namespace refsynth::languages::java::migration

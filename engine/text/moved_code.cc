// The part of the Aligner that finds what has left its list.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "engine/text/aligner.h"

namespace refsynth {
namespace {

constexpr size_t kMostMoveComparisons = 250'000;
// Code with this many names and literals is not deleted and written anew by chance.
constexpr uint32_t kTellingWeight = 10;

}  // namespace

// An outer member comes before those in it, which it takes along.
bool Aligner::PairMovedMembers(bool must_be_equal) {
  members_ = Free(std::move(members_));
  const bool compares_all =
      !must_be_equal && members_.earlier.size() * members_.later.size() <= kMostMoveComparisons;
  const auto key = [&](const Forest& forest, Id id) {
    return must_be_equal ? forest[id].content : compares_all ? 0 : forest.HeadOf(id);
  };
  absl::flat_hash_map<uint64_t, Sides> groups;
  for (const Id one : members_.earlier) groups[key(earlier_, one)].earlier.push_back(one);
  for (const Id other : members_.later) groups[key(later_, other)].later.push_back(other);
  bool has_paired = false;
  for (const Id one : members_.earlier) {
    if (!earlier_.IsFree(one)) continue;
    const Sides& group = groups[key(earlier_, one)];
    Ids best;
    double most = 0;
    for (const Id other : group.later) {
      budget_.Step();
      const double score = !later_.IsFree(other) ? 0 : must_be_equal ? 1 : ScoreOfMove(one, other);
      if (score > most) best.clear();
      if (score > 0 && score >= most) best.push_back(other);
      most = std::max(most, score);
    }
    if (best.empty() || (best.size() > 1 && !(must_be_equal && earlier_[one].is_copyable)))
      continue;
    const auto is_rival = [&](Id rival) {
      return rival != one && earlier_.IsFree(rival) &&
             (must_be_equal || ScoreOfMove(rival, best[0]) >= most);
    };
    if (std::ranges::any_of(group.earlier, is_rival)) continue;
    PairDeclarationAround(one, best[0]);
    for (size_t index = 1; index < best.size(); ++index) {
      for (Id back = 0; back < earlier_[one].size; ++back)
        later_[best[index] - back].partner = one - back;
    }
    Descend();
    has_paired = true;
  }
  return has_paired;
}

// 0 if they are too different.
double Aligner::ScoreOfMove(Id one, Id other) {
  const uint32_t a = earlier_[one].weight;
  const uint32_t b = later_[other].weight;
  if (earlier_[one].label != later_[other].label || a > 3 * b || b > 3 * a) return 0;
  const double likeness = likeness_.Of(one, other);
  if (earlier_.HeadOf(one) == later_.HeadOf(other)) return likeness >= 0.6 ? 1 + likeness : 0;
  const bool keeps_shape = earlier_[one].shape == later_[other].shape;
  return a >= (keeps_shape ? 4 : kTellingWeight) && likeness >= (keeps_shape ? 0.7 : 0.85)
             ? likeness
             : 0;
}

// The type and the modifiers of a variable stand around its own node.
void Aligner::PairDeclarationAround(Id one, Id other) {
  Pair(one, other);
  const auto declaration_of = [](const Forest& forest, Id id) {
    const Id list = forest[id].parent;
    const Id around = list == Forest::kNone ? list : forest[list].parent;
    return around != Forest::kNone && forest[around].head == forest[id].head ? around : id;
  };
  const Id a = declaration_of(earlier_, one);
  const Id b = declaration_of(later_, other);
  if (earlier_[a].label == later_[b].label) Pair(a, b);
}

void Aligner::PairMovedCode() {
  absl::flat_hash_map<uint64_t, Ids> by_content;
  for (Id one = 0; one < earlier_.size(); ++one) {
    const Forest::Item& item = earlier_[one];
    if (item.kind == NodeKind::kName && earlier_.IsFree(one))
      deleted_names_.emplace(item.host, item.label);
    if (item.kind == NodeKind::kApply && item.weight > 1 && !item.is_member)
      by_content[item.content].push_back(one);
  }
  for (Id other = 0; other < later_.size(); ++other) {
    const Forest::Item& item = later_[other];
    if (item.kind == NodeKind::kName && later_.IsFree(other))
      added_names_.emplace(item.host, item.label);
  }
  for (Id other = later_.size(); other-- > 0;) {
    const auto found =
        later_.IsFree(other) ? by_content.find(later_[other].content) : by_content.end();
    if (found == by_content.end() || later_[other].is_member) continue;
    Ids likely;
    for (const Id one : found->second) {
      budget_.Step();
      if (IsLikelyMove(one, other)) likely.push_back(one);
    }
    if (likely.size() != 1) continue;
    const Id one = likely[0];
    const bool is_copy = !earlier_.IsFree(one);
    Pair(one, other);
    Descend();
    for (Id back = 0; is_copy && back < earlier_[one].size; ++back) {
      later_[other - back].partner = one - back;
      later_[other - back].is_copy = true;
    }
  }
}

// Short code has moved only within its member, or where a call has taken its place or the other
// way round. Only in that last case, which is inlining, can it be a copy.
bool Aligner::IsLikelyMove(Id one, Id other) const {
  const Id from = earlier_[one].host;
  const Id to = later_[other].host;
  if (later_[to].partner != from &&
      deleted_names_.contains({later_[to].partner, earlier_.HeadOf(from)})) {
    return true;
  }
  if (!earlier_.IsFree(one)) return false;
  if (later_.IsWithinPartnerOf(other, from)) return true;
  return earlier_[one].weight >= kTellingWeight ||
         added_names_.contains({earlier_[from].partner, later_.HeadOf(to)});
}

}  // namespace refsynth

#include "engine/text/aligner.h"

#include <algorithm>
#include <string_view>
#include <tuple>

namespace refsynth {
namespace {

// More candidates than this are not all compared with each other.
constexpr size_t kMostComparisons = 40'000;

// The nodes with each key, in their order.
template <typename KeyOf>
auto GroupedBy(const std::vector<Forest::Id>& nodes, KeyOf key_of) {
  std::map<decltype(key_of(0)), std::vector<Forest::Id>> groups;
  for (const Forest::Id node : nodes) groups[key_of(node)].push_back(node);
  return groups;
}

std::string_view BaseName(std::string_view name) { return name.substr(name.rfind('/') + 1); }

// Whether its last part holds only an empty list.
bool HasEmptyBody(const Forest& forest, Forest::Id member) {
  return forest[member].size > 2 && forest[member - 1].size == 2 &&
         forest[member - 2].kind == NodeKind::kList;
}

// For each element without a partner, the nearest one before it that has one.
std::map<Forest::Id, Forest::Id> GapsOf(const Forest& forest, Forest::Id list) {
  std::map<Forest::Id, Forest::Id> gaps;
  Forest::Id previous = Forest::kNone;
  for (const Forest::Id element : forest.Children(list)) {
    (forest.IsFree(element) ? gaps[element] : previous) =
        forest.IsFree(element) ? previous : element;
  }
  return gaps;
}

}  // namespace

Aligner::Aligner(Forest& earlier, Forest& later, Budget& budget)
    : earlier_(earlier), later_(later), budget_(budget), likeness_(earlier, later) {
  const auto survey = [](const Forest& forest, Ids& members, auto& contents) {
    for (Id id = forest.size(); id-- > 0;) {
      if (!forest[id].is_member) continue;
      members.push_back(id);
      contents.insert(forest[id].content);
    }
  };
  survey(earlier, members_.earlier, earlier_member_contents_);
  survey(later, members_.later, later_member_contents_);
}

void Aligner::Run() {
  PairFiles();
  do {
    Descend();
  } while (PairMovedMembers(true) || PairAlikeInLists() || PairMovedMembers(false));
  PairMovedCode();
}

void Aligner::PairFiles() {
  std::map<std::string_view, Id> by_name;
  Sides roots;
  for (uint32_t file = 0; file < earlier_.files().size(); ++file) {
    by_name[earlier_.files()[file].name] = roots.earlier.emplace_back(earlier_.RootOf(file));
  }
  for (uint32_t file = 0; file < later_.files().size(); ++file) {
    roots.later.push_back(later_.RootOf(file));
    const auto same = by_name.find(later_.files()[file].name);
    if (same != by_name.end()) Pair(same->second, later_.RootOf(file));
  }
  roots = Free(std::move(roots));
  const bool compares_all = roots.earlier.size() * roots.later.size() <= kMostComparisons;
  std::vector<Match> matches;
  for (const Id one : roots.earlier) {
    const std::string_view name = BaseName(earlier_.files()[earlier_.FileOf(one)].name);
    for (const Id other : roots.later) {
      budget_.Step();
      const bool keeps_name = name == BaseName(later_.files()[later_.FileOf(other)].name);
      if (!keeps_name && !compares_all) continue;
      const double score = likeness_.Of(one, other) + (keeps_name ? 0.4 : 0);
      if (score >= 0.5 || likeness_.DifferInOneName(one, other))
        matches.push_back({score, one, other});
    }
  }
  PairBest(std::move(matches));
}

void Aligner::Pair(Id one, Id other) {
  if (!earlier_.IsFree(one) || !later_.IsFree(other)) return;
  earlier_[one].partner = other;
  later_[other].partner = one;
  if (earlier_[one].size > 1) pending_.emplace_back(one, other);
}

void Aligner::Descend() {
  while (!pending_.empty()) {
    budget_.Step();
    const auto [one, other] = pending_.back();
    pending_.pop_back();
    if (earlier_[one].kind == NodeKind::kList && earlier_[one].content != later_[other].content) {
      PairInList(one, other);
    } else {
      PairChildren(one, other);
    }
  }
}

void Aligner::PairChildren(Id one, Id other) {
  const Sides children{earlier_.Children(one), later_.Children(other)};
  for (size_t index = 0; index < children.earlier.size() && index < children.later.size();
       ++index) {
    const Id a = children.earlier[index];
    const Id b = children.later[index];
    const bool is_compound =
        earlier_[a].kind == NodeKind::kApply && later_[b].kind == NodeKind::kApply;
    if (is_compound && earlier_[a].shape != later_[b].shape) {
      PairWrapped({{a}, {b}}, &Forest::Item::content);
    }
    // A block may have another constructor for what its list holds.
    const auto wraps_list = [](const Forest& forest, Id id) {
      return forest[id].size > 1 && forest[id - 1].kind == NodeKind::kList &&
             forest[id - 1].size + 1 == forest[id].size;
    };
    if (is_compound ? earlier_[a].label == later_[b].label ||
                          (wraps_list(earlier_, a) && wraps_list(later_, b))
                    : earlier_[a].kind == later_[b].kind) {
      Pair(a, b);
    }
  }
}

void Aligner::PairInList(Id one, Id other) {
  const Sides elements{earlier_.Children(one), later_.Children(other)};
  PairEqual(elements);
  PairNamesakes(Free(elements));
  PairWrapped(Free(elements), &Forest::Item::content);
  const Sides rest = Free(elements);
  if (!rest.earlier.empty() && !rest.later.empty()) open_lists_.emplace_back(one, other);
}

// First those that occur equally often, then the equal neighbours of all that have partners.
void Aligner::PairEqual(const Sides& elements) {
  const auto& [a, b] = elements;
  auto groups = GroupedBy(b, [this](Id id) { return later_[id].content; });
  for (const auto& [content, ones] : GroupedBy(a, [this](Id id) { return earlier_[id].content; })) {
    const Ids& others = groups[content];
    if (others.size() != ones.size()) continue;
    for (size_t index = 0; index < ones.size(); ++index) Pair(ones[index], others[index]);
  }
  for (const int step : {1, -1}) {
    ptrdiff_t j = step > 0 ? 0 : std::ssize(b) - 1;
    for (ptrdiff_t i = step > 0 ? 0 : std::ssize(a) - 1; i >= 0 && i < std::ssize(a); i += step) {
      if (j >= 0 && j < std::ssize(b) && earlier_[a[i]].content == later_[b[j]].content) {
        Pair(a[i], b[j]);
      }
      const auto found = std::ranges::lower_bound(b, earlier_[a[i]].partner);
      if (found != b.end() && *found == earlier_[a[i]].partner) {
        j = found - b.begin() + step;
      } else if (a.size() == b.size()) {
        j += step;
      }
    }
  }
}

// Of overloads, only those that differ in one part. A member whose equal stands elsewhere may have
// moved there, and left its name to another, unless it is an empty stub.
void Aligner::PairNamesakes(const Sides& elements) {
  const auto key_in = [](const Forest& forest) {
    return [&forest](Id id) { return std::pair(forest.HeadOf(id), forest[id].label); };
  };
  auto groups = GroupedBy(elements.later, key_in(later_));
  std::vector<Match> matches;
  for (const auto& [key, ones] : GroupedBy(elements.earlier, key_in(earlier_))) {
    const Ids& others = groups[key];
    if (key.first == 0 || ones.size() * others.size() > kMostComparisons) continue;
    for (const Id one : ones) {
      for (const Id other : others) {
        if (later_member_contents_.contains(earlier_[one].content) && !HasEmptyBody(earlier_, one))
          continue;
        const bool is_sole = ones.size() == 1 && others.size() == 1 &&
                             !earlier_member_contents_.contains(later_[other].content);
        if (!is_sole &&
            (!earlier_[one].is_member || likeness_.CountUnequalChildren(one, other) > 1)) {
          continue;
        }
        // The last part is the body, which says least about which overload it is.
        const bool keeps_body = earlier_[one - 1].content == later_[other - 1].content;
        matches.push_back({likeness_.Of(one, other) + (keeps_body ? 0 : 1), one, other});
      }
    }
  }
  PairBest(std::move(matches));
}

void Aligner::PairWrapped(const Sides& outermost, Key key) {
  const auto pair_inward = [&](const Forest& whole, const Ids& ones, const Forest& around,
                               const Ids& others, bool is_earlier) {
    auto groups = GroupedBy(ones, [&](Id id) { return whole[id].*key; });
    std::map<uint64_t, Ids> inner;
    for (const Id other : others) {
      for (Id id = around.First(other); id < other && around.IsFree(other); ++id) {
        budget_.Step();
        if (around.IsFree(id) && groups.contains(around[id].*key))
          inner[around[id].*key].push_back(id);
      }
    }
    for (const auto& [digest, found] : inner) {
      const Ids& wanted = groups[digest];
      for (size_t index = 0; index < found.size() && found.size() == wanted.size(); ++index) {
        const Id one = is_earlier ? wanted[index] : found[index];
        const Id other = is_earlier ? found[index] : wanted[index];
        const bool is_sure = key == &Forest::Item::content ? earlier_[one].weight > 0
                                                           : likeness_.Of(one, other) >= 0.6;
        if (is_sure && !earlier_[one].is_member) Pair(one, other);
      }
    }
  };
  if (outermost.earlier.empty() || outermost.later.empty()) return;
  pair_inward(earlier_, outermost.earlier, later_, outermost.later, true);
  pair_inward(later_, outermost.later, earlier_, outermost.earlier, false);
}

bool Aligner::PairAlikeInLists() {
  const std::vector<std::pair<Id, Id>> lists = std::exchange(open_lists_, {});
  for (const auto& [list, other_list] : lists) {
    PairWrapped(Free({earlier_.Children(list), later_.Children(other_list)}), &Forest::Item::shape);
    const std::map<Id, Id> earlier_gaps = GapsOf(earlier_, list);
    const std::map<Id, Id> later_gaps = GapsOf(later_, other_list);
    if (earlier_gaps.size() * later_gaps.size() > kMostComparisons) continue;
    std::vector<Match> matches;
    for (const auto& [one, gap] : earlier_gaps) {
      const Id same_gap = gap == Forest::kNone ? gap : earlier_[gap].partner;
      for (const auto& [other, later_gap] : later_gaps) {
        budget_.Step();
        const double score = ScoreInList(one, other, same_gap == later_gap);
        if (score > 0) matches.push_back({score, one, other});
      }
    }
    PairBest(std::move(matches));
  }
  return !lists.empty();
}

// 0 if they are too different. To take a member for a renamed one needs more than for other code.
double Aligner::ScoreInList(Id one, Id other, bool is_in_same_gap) {
  if (earlier_[one].label != later_[other].label) return 0;
  const double likeness = likeness_.Of(one, other);
  const bool is_member = earlier_[one].is_member;
  const double place = is_in_same_gap ? 0.1 : 0.01;
  if (is_member && earlier_.HeadOf(one) == later_.HeadOf(other)) return 2 + likeness + place;
  if (likeness_.DifferInOneName(one, other) && (is_in_same_gap || likeness >= 0.5)) {
    return 1 + likeness + place;
  }
  const bool keeps_shape = earlier_[one].shape == later_[other].shape;
  const double least = is_member && !keeps_shape ? 0.7 : is_in_same_gap && !is_member ? 0.4 : 0.5;
  return likeness >= least ? likeness + place + (keeps_shape ? 0.25 : 0) : 0;
}

Aligner::Sides Aligner::Free(Sides nodes) const {
  std::erase_if(nodes.earlier, [this](Id id) { return !earlier_.IsFree(id); });
  std::erase_if(nodes.later, [this](Id id) { return !later_.IsFree(id); });
  return nodes;
}

bool Aligner::PairBest(std::vector<Match> matches) {
  std::ranges::stable_sort(matches, std::greater(), &Match::score);
  for (const Match& match : matches) Pair(match.earlier, match.later);
  return !matches.empty();
}

}  // namespace refsynth

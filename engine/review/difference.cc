#include "engine/review/difference.h"

#include <algorithm>

#include "engine/text/aligner.h"

namespace refsynth {
namespace {

bool IsUnchanged(const Forest& forest, Forest::Id name, const Forest& other) {
  const Forest::Item& member = forest[forest[name].parent];
  return member.partner != Forest::kNone && other[member.partner].content == member.content &&
         forest[member.host].partner == other[member.partner].host;
}

}  // namespace

Difference::Difference(const Workspace& earlier, const Workspace& later)
    : earlier_files_(earlier, later, false),
      later_files_(later, earlier, true),
      earlier_(earlier_files_.MakeForest()),
      later_(later_files_.MakeForest()),
      is_displaced_(later_.size()) {
  Aligner(earlier_, later_, later.budget()).Run();
  std::map<std::string_view, uint32_t> by_name;
  for (uint32_t file = 0; file < later.size(); ++file)
    by_name[later.program().files[file].name] = file;
  for (uint32_t file = 0; file < earlier.size(); ++file) {
    if (earlier_files_.Find(file)) continue;
    later_files_by_earlier_[file] = by_name.at(earlier.program().files[file].name);
  }
  matters_ = earlier_.files().size() != later_.files().size();
  for (uint32_t file = 0; file < later_.files().size(); ++file) {
    const Forest::Item& root = later_[later_.RootOf(file)];
    matters_ |= root.partner == Forest::kNone || earlier_[root.partner].content != root.content ||
                earlier_.files()[earlier_.FileOf(root.partner)].name != later_.files()[file].name;
  }
  FindEdits();
}

void Difference::FindEdits() {
  for (Id id = 0; id < later_.size(); ++id) {
    const Forest::Item& item = later_[id];
    const Id parent = item.parent == Forest::kNone ? item.parent : later_[item.parent].partner;
    if (item.partner == Forest::kNone) {
      if (item.parent == Forest::kNone || parent != Forest::kNone) edits_.push_back(PlaceOf(id));
      continue;
    }
    const Forest::Item& origin = earlier_[item.partner];
    if (origin.partner != id) copies_.emplace(item.partner, id);
    is_displaced_[id] = origin.parent != parent;
    if (origin.label != item.label) edits_.push_back(PlaceOf(id));
    if (item.kind == NodeKind::kList && origin.content != item.content) FindReordered(id);
  }
  for (Id id = 0; id < later_.size(); ++id) {
    if (is_displaced_[id]) edits_.push_back(PlaceOf(id));
  }
  std::ranges::sort(edits_);
}

void Difference::FindReordered(Id list) {
  Id previous = Forest::kNone;
  for (const Id element : later_.Children(list)) {
    if (later_.IsFree(element) || is_displaced_[element]) continue;
    if (previous != Forest::kNone && later_[element].partner < later_[previous].partner) {
      is_displaced_[previous] = is_displaced_[element] = true;
    }
    previous = element;
  }
}

Span Difference::PlaceOf(Id later) const {
  while (later_.SpanOf(later).range().empty() && later_[later].parent != Forest::kNone) {
    later = later_[later].parent;
  }
  Span span = later_.SpanOf(later);
  span.file = later_files_.files()[span.file].index;
  return span;
}

Difference::Id Difference::NameIn(const ChangedFiles& files, const Forest& forest, Span name) {
  const std::optional<uint32_t> file = files.Find(name.file);
  const std::optional<Site> site =
      file ? files.workspace().FindName({*file, name.start, name.end}) : std::nullopt;
  return site ? forest.IdOf(site->file, site->node) : Forest::kNone;
}

std::optional<Spellings> Difference::NamesThatMatter() const {
  Spellings names;
  const PropertyIds& properties = later_files_.workspace().language().properties;
  if (properties.owner == kNoFact || properties.about == kNoFact ||
      !AddNamesOfMembers(false, names) || !AddNamesOfMembers(true, names)) {
    return std::nullopt;
  }
  return names;
}

// Returns false if a class has changed, which shows wherever an expression has its type.
bool Difference::AddNamesOfMembers(bool is_later, Spellings& names) const {
  const ChangedFiles& own = is_later ? later_files_ : earlier_files_;
  const ChangedFiles& others = is_later ? earlier_files_ : later_files_;
  const Forest& forest = is_later ? later_ : earlier_;
  const Forest& other_forest = is_later ? earlier_ : later_;
  for (uint32_t file = 0; file < own.files().size(); ++file) {
    const Tree& tree = own.workspace().tree(file);
    for (const auto& [name, member] : own.files()[file].members) {
      const Id partner = forest[forest.IdOf(file, name)].partner;
      const ChangedFiles::Member* twin = nullptr;
      if (partner != Forest::kNone) {
        const uint32_t other_file = other_forest.FileOf(partner);
        const auto& members = others.files()[other_file].members;
        const auto found = members.find(partner - other_forest.IdOf(other_file, 0));
        if (found != members.end()) twin = &found->second;
      }
      if (twin != nullptr && twin->facts == member.facts) continue;
      if (twin != nullptr && member.is_class) return false;
      // The facts may hold positions.
      if (twin != nullptr && member.is_copyable && member.owner && twin->owner &&
          IsUnchanged(forest, forest.IdOf(file, name), other_forest)) {
        continue;
      }
      // A member that comes or goes with its class is reached only through that.
      if (twin == nullptr && member.owner && forest.IsFree(forest.IdOf(file, *member.owner)))
        continue;
      names.emplace(tree.Text(name));
      // Subclasses spell it, and may have to agree with the member.
      if (member.owner) names.emplace(tree.Text(*member.owner));
    }
    const Id root = forest[forest.RootOf(file)].partner;
    const Spellings& generated = own.files()[file].generated;
    if (root == Forest::kNone ||
        other_forest[root].content != forest[forest.RootOf(file)].content) {
      names.insert(generated.begin(), generated.end());
    }
  }
  return true;
}

bool Difference::KeepsQualifier(Id one, Id other, uint64_t Forest::Item::*digest) const {
  const Id a = earlier_[one].parent;
  const Id b = later_[other].parent;
  if (a == Forest::kNone || b == Forest::kNone) return a == b;
  if (earlier_[a].label != later_[b].label) return false;
  // In a declaration, its modifiers stand there.
  if (earlier_[a].is_member || earlier_[a].kind == NodeKind::kList) return true;
  if (one - earlier_.First(a) != other - later_.First(b)) return false;
  for (Id end = one, other_end = other; end > earlier_.First(a);) {
    if (earlier_[end - 1].*digest != later_[other_end - 1].*digest) return false;
    other_end -= earlier_[end - 1].size;
    end -= earlier_[end - 1].size;
  }
  return true;
}

std::vector<Difference::Trace> Difference::Follow(Span earlier_name) const {
  if (const auto same = later_files_by_earlier_.find(earlier_name.file);
      same != later_files_by_earlier_.end()) {
    return {{{same->second, earlier_name.start, earlier_name.end}, Range{}}};
  }
  const Id one = NameIn(earlier_files_, earlier_, earlier_name);
  std::vector<Trace> traces;
  if (one == Forest::kNone) return traces;
  const auto add = [&](Id other) {
    Trace& trace =
        traces.emplace_back(Trace{.name = PlaceOf(other), .is_inlined = later_[other].is_copy});
    trace.has_new_host = !later_.IsWithinPartnerOf(other, earlier_[one].host);
    const Id a = earlier_[one].parent;
    const Id b = later_[other].parent;
    if (a == Forest::kNone || b == Forest::kNone) return;
    if (KeepsQualifier(one, other, &Forest::Item::shape)) {
      const Range whole = later_.SpanOf(b).range();
      trace.qualifier =
          whole.empty() || later_[b].is_member ? Range{} : Range{whole.start, trace.name.start};
    }
    trace.is_only_renamed = earlier_[a].shape == later_[b].shape ||
                            (earlier_[a].is_copyable && !HasNewHeader(trace.name));
  };
  if (!earlier_.IsFree(one)) add(earlier_[one].partner);
  for (auto [copy, end] = copies_.equal_range(one); copy != end; ++copy) add(copy->second);
  return traces;
}

std::optional<uint32_t> Difference::LaterFileOf(uint32_t earlier_file) const {
  const std::optional<uint32_t> file = earlier_files_.Find(earlier_file);
  if (!file) return later_files_by_earlier_.at(earlier_file);
  const Id root = earlier_[earlier_.RootOf(*file)].partner;
  return root == Forest::kNone ? std::nullopt : std::optional(PlaceOf(root).file);
}

bool Difference::IsNew(Span name) const {
  const Id id = NameIn(later_files_, later_, name);
  return id == Forest::kNone ? later_files_.Find(name.file).has_value() : later_.IsFree(id);
}

bool Difference::IsEdited(Span name) const {
  if (IsNew(name)) return true;
  const Id id = NameIn(later_files_, later_, name);
  return id != Forest::kNone && (earlier_[later_[id].partner].label != later_[id].label ||
                                 !KeepsQualifier(later_[id].partner, id, &Forest::Item::content));
}

bool Difference::HasNewHeader(Span name) const {
  const Id id = NameIn(later_files_, later_, name);
  if (id == Forest::kNone || later_.IsFree(id)) return false;
  const auto header_of = [](const Forest& forest, Id head) {
    std::vector<uint64_t> parts;
    for (Id node = forest[head].parent; node != Forest::kNone; node = forest[node].parent) {
      if (forest[node].kind == NodeKind::kList) continue;
      if (forest[node].head != head) break;
      for (const Id child : forest.Children(node)) {
        if (child != head && child != node - 1) parts.push_back(forest[child].shape);
      }
    }
    return parts;
  };
  return header_of(later_, id) != header_of(earlier_, later_[id].partner);
}

std::optional<Span> Difference::DisplacedAround(Span name) const {
  for (Id id = NameIn(later_files_, later_, name); id != Forest::kNone; id = later_[id].parent) {
    if (is_displaced_[id]) return PlaceOf(id);
  }
  return std::nullopt;
}

std::optional<Span> Difference::EditNear(Span place) const {
  const auto first = std::ranges::lower_bound(edits_, Span{place.file, 0, 0});
  const auto end = std::ranges::lower_bound(edits_, Span{place.file + 1, 0, 0});
  if (first == end) return std::nullopt;
  return *std::ranges::min_element(first, end, {}, [&](Span edit) {
    return std::pair(std::max(edit.start, place.start) -
                         std::min(std::max(edit.start, place.start), std::min(edit.end, place.end)),
                     edit.end - edit.start);
  });
}

std::optional<Span> Difference::GapOf(Span earlier_name) const {
  Id id = NameIn(earlier_files_, earlier_, earlier_name);
  for (; id != Forest::kNone && earlier_[id].parent != Forest::kNone; id = earlier_[id].parent) {
    const Id parent = earlier_[id].parent;
    if (earlier_.IsFree(parent)) continue;
    for (const Id next : earlier_.Children(parent)) {
      if (next > id && !earlier_.IsFree(next)) return PlaceOf(earlier_[next].partner);
    }
    return PlaceOf(earlier_[parent].partner);
  }
  return std::nullopt;
}

}  // namespace refsynth

#include "engine/binding/relations.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/binding/generated.h"
#include "engine/solver/facts.h"

namespace refsynth {

std::vector<Relations::Source> Relations::SourcesIn(const Analysis& analysis, uint32_t file,
                                                    const Focus* focus) {
  const Workspace& workspace = analysis.workspace();
  const Terms& terms = analysis.solver().terms();
  const PropertyIds& properties = analysis.properties();
  std::vector<Source> sources;
  const auto add = [&](Site source, TermId method, TermId other) {
    const TermId token = TokenOf(terms, method);
    if (token == 0 || !terms.IsToken(token)) return;
    if (focus != nullptr && !focus->contains(terms.Text(token))) return;
    Pair pair(analysis.TargetOf(analysis.NameIn(token)), analysis.TargetOf(analysis.NameIn(other)));
    if (pair.first.known()) sources.push_back({workspace.SpanOf(source), std::move(pair)});
  };
  workspace.budget().Poll();
  for (const NodeId name : workspace.syntax(file).names()) {
    const Site site{file, name};
    const TermId token = analysis.TermAt(site);
    ForEachFact(terms, token, properties.overrides, [&](TermId other) { add(site, token, other); });
    // A spec that announces no overrides shows them by what a declaration's own name finds.
    if (properties.overrides == kNoFact && !analysis.bindings().IsReference(token)) {
      ForEachFact(terms, token, kKeyedFact, [&](TermId other) {
        if (analysis.NameIn(other) != 0) add(site, token, other);
      });
    }
    ForEachFact(terms, token, properties.joins, [&](TermId pair) {
      if (terms.Arity(pair) == 2) add(site, terms.Argument(pair, 0), terms.Argument(pair, 1));
    });
  }
  for (const GeneratedMember& member : GeneratedIn(analysis, file)) {
    ForEachFact(terms, member.name, properties.overrides,
                [&](TermId other) { add(member.origin, member.name, other); });
  }
  return sources;
}

Relations::Relations(const Analysis& analysis, const Focus* focus) {
  for (uint32_t file = 0; file < analysis.workspace().size(); ++file) {
    for (Source& source : SourcesIn(analysis, file, focus)) {
      overrides_.push_back(source.pair);
      sources_.push_back(std::move(source));
    }
  }
  Index();
}

Relations::Relations(std::vector<Pair> overrides) : overrides_(std::move(overrides)) { Index(); }

void Relations::Index() {
  std::sort(overrides_.begin(), overrides_.end());
  overrides_.erase(std::unique(overrides_.begin(), overrides_.end()), overrides_.end());
  for (const auto& [method, other] : overrides_) {
    if (other.known()) overridden_.emplace(other, method);
  }
}

std::vector<Target> Relations::FamilyOf(const Target& declaration) const {
  std::vector<Target> family = {declaration};
  std::set<Target> seen = {declaration};
  const auto add = [&](const Target& member) {
    if (seen.insert(member).second) family.push_back(member);
  };
  for (size_t next = 0; next < family.size(); ++next) {
    const Target member = family[next];
    auto above = std::lower_bound(overrides_.begin(), overrides_.end(), Pair{member, {}});
    for (; above != overrides_.end() && above->first == member; ++above) add(above->second);
    // All that override one library declaration have nothing else in common.
    if (!member.name) continue;
    for (auto [below, end] = overridden_.equal_range(member); below != end; ++below)
      add(below->second);
  }
  return family;
}

std::vector<std::vector<Target>> Relations::Families() const {
  std::vector<std::vector<Target>> families;
  std::set<Target> placed;
  for (const Pair& pair : overrides_) {
    if (placed.contains(pair.first)) continue;
    families.push_back(FamilyOf(pair.first));
    placed.insert(families.back().begin(), families.back().end());
  }
  return families;
}

// A walk does not go down from a library's declaration, so it has to start at the other one.
bool Relations::AreOneFamily(const Target& a, const Target& b) const {
  return a.name ? std::ranges::count(FamilyOf(a), b) != 0 : std::ranges::count(FamilyOf(b), a) != 0;
}

}  // namespace refsynth

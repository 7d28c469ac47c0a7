#include "engine/repair/pins.h"

#include <set>
#include <string>

#include "engine/binding/generated.h"
#include "engine/repair/refusals.h"

namespace refsynth {

std::optional<Refusal> RefuseIfPinned(const Analysis& analysis, Span declaration) {
  const PropertyIds& properties = analysis.properties();
  const Terms& terms = analysis.solver().terms();
  Identity owner = analysis.TokenAt(declaration);
  TermId pin = analysis.Property(owner, properties.pinned);
  for (const GeneratedMember& member : GeneratedFrom(analysis, declaration)) {
    if (pin == 0) pin = analysis.Property(member.name, properties.pinned);
  }
  for (std::set<Identity> seen; pin == 0 && seen.insert(owner).second;) {
    owner = analysis.NameIn(owner, properties.owner);
    if (owner == 0) break;
    pin = analysis.Property(owner, properties.pins_members);
  }
  if (pin == 0) return std::nullopt;
  const bool has_culprit = terms.Arity(pin) == 2;
  const TermId why = has_culprit ? terms.Argument(pin, 0) : pin;
  return Refusals(analysis.workspace())
      .Pinned(declaration, std::string(terms.IsString(why) ? terms.Text(why) : "the spec pins it"),
              analysis.TargetOf(has_culprit ? analysis.NameIn(terms.Argument(pin, 1)) : 0));
}

std::vector<Refusal> RefusePinned(LockJudge& judge) {
  const Ledger& ledger = judge.ledger();
  const Analysis& analysis = judge.analysis();
  std::vector<Refusal> refusals;
  for (const Ledger::Entry& entry : ledger.declarations()) {
    ledger.workspace().budget().Step();
    if (!ledger.IsRenamed(entry) && !judge.hierarchy().HasMoved(analysis.TokenAt(entry.name))) {
      continue;
    }
    if (auto refusal = RefuseIfPinned(analysis, entry.name)) refusals.push_back(*refusal);
  }
  return refusals;
}

}  // namespace refsynth

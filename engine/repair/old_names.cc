#include "engine/repair/old_names.h"

#include <set>

#include "engine/repair/refusals.h"
#include "engine/solver/facts.h"
#include "engine/text/words.h"

namespace refsynth {

std::vector<Refusal> RefuseLookedUp(LockJudge& judge) {
  const Ledger& ledger = judge.ledger();
  const Analysis& analysis = judge.analysis();
  const Refusals wording(ledger.workspace());
  std::vector<Refusal> refusals;
  for (const Ledger::Entry& entry : ledger.declarations()) {
    ledger.workspace().budget().Step();
    const TermId token = analysis.TokenAt(entry.name);
    const bool was_looked_up = entry.locked->looked_up;
    if ((was_looked_up || analysis.Has(token, analysis.properties().hook)) &&
        (ledger.IsRenamed(entry) || judge.hierarchy().HasMoved(token))) {
      refusals.push_back(wording.LookedUp(
          entry.name,
          was_looked_up ? entry.locked->spelling : NameOfTarget(ledger.workspace(), {entry.name})));
    }
  }
  return refusals;
}

std::vector<std::string> OldNames(const Ledger& ledger, const Analysis& analysis) {
  const uint32_t owner = analysis.properties().owner;
  std::set<std::string> names;
  for (const Ledger::Entry& entry : ledger.declarations()) {
    if (ledger.IsRenamed(entry) &&
        (owner == kNoFact || analysis.Has(analysis.TokenAt(entry.name), owner))) {
      names.insert(entry.locked->spelling);
    }
  }
  return {names.begin(), names.end()};
}

std::vector<Diagnostic> NoteStrings(const Workspace& workspace,
                                    const std::vector<std::string>& names) {
  std::vector<Diagnostic> notes;
  for (uint32_t file = 0; file < workspace.size() && !names.empty(); ++file) {
    for (const NodeId node :
         workspace.syntax(file).NodesSpelled(workspace.language().text_constructors)) {
      if (!workspace.tree(file)[node].is_compound()) continue;
      const Span span = workspace.SpanOf({file, node});
      const auto text =
          std::string_view(workspace.text(file)).substr(span.start, span.end - span.start);
      for (const std::string& name : names) {
        workspace.budget().Step();
        const std::vector<uint32_t> offsets = FindWord(text, name);
        if (offsets.empty()) continue;
        const uint32_t start = span.start + offsets[0];
        notes.push_back(
            {spec::Severity::kNote, "this string still spells `" + name + "`",
             workspace.ToFile({file, start, start + static_cast<uint32_t>(name.size())})});
      }
    }
  }
  return notes;
}

}  // namespace refsynth

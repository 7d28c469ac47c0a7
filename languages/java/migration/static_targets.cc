#include "languages/java/migration/static_targets.h"

#include <algorithm>
#include <map>

#include "engine/binding/ledger.h"
#include "languages/java/editing/layout.h"
#include "languages/java/migration/old_names.h"

namespace refsynth::languages::java::migration {
namespace {

bool IsWithoutEffect(Node receiver) {
  while (receiver.Is("Paren") || receiver.Is("Dot")) receiver = receiver[0];
  for (const char* form : {"Id", "This", "Super", "OuterThis", "OuterSuper", "ThisValue",
                           "OuterThisValue", "TypeExpr"}) {
    if (receiver.Is(form)) return true;
  }
  return false;
}

}  // namespace

std::optional<PlanPiece> StaticTargetFor(const Catalog::Member& method, const ClassName& name,
                                         Destinations& destinations, Draft& draft) {
  PlanPiece piece{.text = name.simple()};
  if (const Catalog::Class* type = destinations.Find(name)) {
    piece.target.symbol = SymbolIn(type->id).value_or("");
    if (type->token) piece.target.name = type->token->span();
    return piece;
  }
  if (method.token || name.is_nested()) return std::nullopt;
  piece.target.symbol = name.canonical();
  draft.library_edits().new_classes.try_emplace(name.canonical(), name);
  return piece;
}

std::string MakeUpStaticMethod(const Catalog::Member& method, const std::string& holder,
                               const MethodName& call, Draft& draft) {
  const std::string model(SymbolIn(method.id).value_or(""));
  const std::string symbol = holder + "#" + call.name + model.substr(model.find('('));
  draft.library_edits().static_copies.try_emplace(symbol, model);
  draft.Note(call.holder.canonical() + "#" + call.name + " is not on the class path; it was not " +
             "checked that it exists, is static and is like " + model);
  return LibraryId(symbol);
}

void PlanStaticImports(uint32_t file, const std::set<std::string>& names, Draft& draft) {
  std::vector<Node> clauses = ImportClausesOf(draft.workspace(), file);
  std::erase_if(clauses, [](Node clause) {
    return !clause.Is("ImportStatic") && !clause.Is("ImportAllStatic");
  });
  if (clauses.empty()) return;
  const std::string line_end(LineEndOf(draft.workspace().text(file)));
  std::map<uint32_t, std::string> insertions;
  for (const std::string& name : names) {
    const auto next = std::ranges::find_if(
        clauses, [&](Node clause) { return Dotted(NamesOf(clause[0])) > name; });
    const std::string line = "import static " + name + ";";
    if (next == clauses.end()) {
      insertions[clauses.back().span().end].append(line_end).append(line);
    } else {
      insertions[next->span().start].append(line).append(line_end);
    }
  }
  for (const auto& [offset, text] : insertions) draft.plan().Replace({file, offset, offset}, text);
}

void PlanStaticReceiver(const Analysis& analysis, Node name, const Catalog::Member& method,
                        const PlanPiece& type, Draft& draft) {
  const Node receiver = name.parent()[0];
  const std::vector<Node> names = NamesOf(receiver);
  const Identity named =
      names.empty() ? 0 : analysis.bindings().Of(analysis.TermAt(names.back().site()));
  if (analysis.TargetOf(named) == type.target) return;
  const std::string place = draft.workspace().Describe(name.span());
  if (!IsWithoutEffect(receiver)) {
    draft.Refuse(Refusal::Reason::kUnreachable, name.span(),
                 "the call of " + method.name + " at " + place +
                     " cannot become a static call of " + type.text +
                     ": what stands before it would be dropped, and may have an effect; put it in "
                     "a variable first");
    return;
  }
  if (!method.is_static) {
    draft.plan().notes.push_back({spec::Severity::kNote,
                                  "the static " + type.text + "." + method.name +
                                      " does not get the object that this was called on",
                                  draft.workspace().ToFile(name.span())});
  }
  draft.Overwrite(receiver.span(), type);
}

}  // namespace refsynth::languages::java::migration

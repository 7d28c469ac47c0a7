#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "engine/spec/bounds.h"
#include "engine/spec/parser.h"
#include "engine/spec/sorts.h"

namespace refsynth::spec {
namespace {

std::string_view PeekPredicateName(const Scanner& in) {
  return absl::ascii_islower(in.Peek()) ? in.PeekIdentifier() : std::string_view();
}

bool AtSort(const Scanner& in) {
  if (in.At("(")) return true;
  if (const std::string_view name = in.PeekCapitalized(); !name.empty()) {
    return !in.After(name).At(":");
  }
  return BuiltInSortKind(in.PeekWord()).has_value() && !AtItem(in);
}

std::vector<syntax::Sort> ParseSortProduct(Scanner& in) {
  const Position at = in.position();
  std::vector<syntax::Sort> sorts;
  if (!AtSort(in)) return sorts;
  do {
    sorts.push_back(ParseSort(in));
  } while (in.Take("*"));
  if (sorts.size() >= kMaxArity) {
    throw SyntaxError(at, "this product has more than " + Counted(kMaxArity - 1, "sort"));
  }
  return sorts;
}

// What follows the name of a constructor, predicate or relation.
syntax::Declaration ParseType(Scanner& in, syntax::Name name) {
  in.Expect(":");
  syntax::Declaration declaration{name, ParseSortProduct(in), std::nullopt};
  if (in.Take("->")) declaration.result = ParseSort(in);
  return declaration;
}

syntax::Declaration ParseSortDeclaration(Scanner& in) {
  syntax::Declaration declaration{in.TakeName(in.PeekCapitalized(), "a sort"), {}, std::nullopt};
  if (in.Take("=")) declaration.result = ParseSort(in);
  return declaration;
}

// What follows the name in `Point : {x : int, y : int} -> Place`.
syntax::Declaration ParseRecord(Scanner& in, syntax::Name name) {
  syntax::Declaration record{name};
  for (const std::string_view symbol : {":", "{"}) in.Expect(symbol);
  do {
    const syntax::Name field = in.TakeName(in.PeekWord(), "a field");
    if (std::ranges::count(record.fields, field.text, &syntax::Name::text) != 0) {
      throw SyntaxError(field.at, "the record already has a field " + Quoted(field.text));
    }
    if (record.fields.size() == kMaxRecordFields) {
      throw SyntaxError(field.at,
                        "this record has more than " + Counted(kMaxRecordFields, "field"));
    }
    record.fields.push_back(field);
    in.Expect(":");
    record.inputs.push_back(ParseSort(in));
  } while (in.Take(","));
  if (!in.Take("}")) in.Expected("',' or '}'");
  in.Expect("->");
  record.result = ParseSort(in);
  return record;
}

syntax::Declaration ParseConstructor(Scanner& in) {
  const syntax::Name name = in.TakeName(in.PeekCapitalized(), "a constructor");
  if (in.At(":") && in.After(":").At("{")) return ParseRecord(in, name);
  syntax::Declaration declaration = ParseType(in, name);
  if (!declaration.result) {
    if (declaration.inputs.size() != 1) in.Expected(declaration.inputs.empty() ? "a sort" : "'->'");
    declaration.result = std::move(declaration.inputs[0]);
    declaration.inputs.clear();
  }
  return declaration;
}

syntax::Name ParseNamespaceName(Scanner& in) {
  return in.TakeName(absl::ascii_isupper(in.Peek()) ? in.PeekWord() : "", "a namespace");
}

syntax::Declaration ParseNamespace(Scanner& in) {
  const syntax::Name name = ParseNamespaceName(in);
  in.Expect(":");
  return {name, ParseSortProduct(in), std::nullopt};
}

syntax::Name ParseNewLabel(Scanner& in) {
  const syntax::Name name = in.TakeName(in.PeekIdentifier(), "a name");
  if (name.text == "e" || name.text == "decl" || name.text == "ref") {
    throw SyntaxError(name.at,
                      Quoted(name.text) + " is reserved and cannot name a label or relation");
  }
  return name;
}

syntax::Policy ParseNamedPolicy(Scanner& in) {
  const syntax::Name name = ParseNamespaceName(in);
  return {name, ParsePolicy(in)};
}

std::vector<syntax::Lift> ParseLifts(Scanner& in);

syntax::Lift ParseLift(Scanner& in) {
  const Scanner::Nesting nesting(in);
  const Position at = in.position();
  if (in.Take("*")) return {syntax::Lift::Kind::kSame, at, {}};
  if (in.TakeKeyword("list")) {
    for (const std::string_view symbol : {"(", "*", ")"}) in.Expect(symbol);
    return {syntax::Lift::Kind::kList, at, {}};
  }
  if (!in.At("(")) in.Expected("'*', 'list(*)' or a tuple of them");
  std::vector<syntax::Lift> elements = ParseLifts(in);
  if (elements.size() == 1) return std::move(elements[0]);
  return {syntax::Lift::Kind::kTuple, at, std::move(elements)};
}

std::vector<syntax::Lift> ParseLifts(Scanner& in) {
  std::vector<syntax::Lift> lifts;
  in.Expect("(");
  if (in.Take(")")) return lifts;
  do {
    lifts.push_back(ParseLift(in));
  } while (in.Take(","));
  if (!in.Take(")")) in.Expected("',' or ')'");
  return lifts;
}

bool AtPredicate(const Scanner& in) {
  return in.AtKeyword("coinductive") || in.AtKeyword("constraint") ||
         !PeekPredicateName(in).empty();
}

void ParsePredicate(Scanner& in, syntax::Module& module) {
  if (in.AtKeyword("coinductive")) {
    throw SyntaxError(in.position(), "coinductive predicates are not supported");
  }
  in.TakeKeyword("constraint");
  const syntax::Name name = in.TakeName(PeekPredicateName(in), "a predicate");
  if (!in.TakeKeyword("maps")) {
    module.predicates.push_back(ParseType(in, name));
    return;
  }
  syntax::Maps& maps = module.maps.emplace_back();
  maps.name = name;
  maps.mapped_name = in.TakeName(PeekPredicateName(in), "a predicate");
  maps.inputs = ParseLifts(in);
  if (in.Take("=")) maps.result = ParseLift(in);
}

syntax::Rule ParseRule(Scanner& in) {
  if (in.Take("[")) {
    in.TakeName(in.PeekCapitalized(), "a rule name that starts with a capital");
    in.Expect("]");
  }
  syntax::Rule rule;
  rule.name = in.TakeName(PeekPredicateName(in), "a predicate");
  in.Expect("(");
  rule.inputs = ParseTerms(in, ")");
  if (in.Take("=")) rule.result = ParseTerm(in);
  if (in.Take(":-")) rule.body = ParseBlock(in);
  if (!in.Take(".")) in.Expected(rule.body.empty() ? "':-' or '.'" : "',' or '.'");
  return rule;
}

void ParseRules(Scanner& in, syntax::Module& module) {
  while (true) {
    const std::string_view name = PeekPredicateName(in);
    if (in.At("[") || (!name.empty() && in.After(name).At("("))) {
      module.rules.push_back(ParseRule(in));
    } else if (AtPredicate(in)) {
      ParsePredicate(in, module);
    } else if (in.TakeKeyword("resolve")) {
      module.policies.push_back(ParseNamedPolicy(in));
    } else if (in.TakeKeyword("relation")) {
      module.relations.push_back(ParseType(in, ParseNewLabel(in)));
    } else if (in.TakeKeyword("namespace")) {
      module.namespaces.push_back(ParseNamespace(in));
    } else {
      return;
    }
  }
}

void ParseNameResolution(Scanner& in, syntax::Module& module) {
  while (true) {
    if (in.TakeKeyword("labels")) {
      while (!in.PeekIdentifier().empty()) module.labels.push_back(ParseNewLabel(in));
    } else if (in.TakeKeyword("resolve")) {
      module.policies.push_back(ParseNamedPolicy(in));
    } else {
      return;
    }
  }
}

// Returns false if no part of a signature comes next.
bool ParseSignaturePart(Scanner& in, syntax::Module& module) {
  if (in.TakeKeyword("sorts")) {
    while (absl::ascii_isupper(in.Peek())) module.sorts.push_back(ParseSortDeclaration(in));
  } else if (in.TakeKeyword("constructors")) {
    while (absl::ascii_isupper(in.Peek())) module.constructors.push_back(ParseConstructor(in));
  } else if (in.TakeKeyword("constraints")) {
    while (AtPredicate(in)) ParsePredicate(in, module);
  } else if (in.TakeKeyword("relations")) {
    while (!in.PeekIdentifier().empty()) {
      module.relations.push_back(ParseType(in, ParseNewLabel(in)));
    }
  } else if (in.TakeKeyword("namespaces")) {
    while (absl::ascii_isupper(in.Peek())) module.namespaces.push_back(ParseNamespace(in));
  } else if (in.TakeKeyword("name-resolution")) {
    ParseNameResolution(in, module);
  } else {
    return false;
  }
  return true;
}

syntax::Name ParseModuleName(Scanner& in) {
  const syntax::Name name = in.TakeName(in.PeekModuleName(), "a module name");
  // Loaders turn the name into a path.
  const std::string path = std::string("/").append(name.text).append("/");
  if (path.find("/../") != std::string::npos || path.find("/./") != std::string::npos) {
    throw SyntaxError(name.at, "a module name cannot have '.' or '..' as a part");
  }
  return name;
}

}  // namespace

bool AtItem(const Scanner& in) {
  const std::string_view word = in.PeekWord();
  const Scanner next = in.After(word);
  if (next.At(":") || next.AtKeyword("maps")) return true;
  if (!absl::ascii_islower(in.Peek()) || !next.At("(")) return false;
  const std::optional<Scanner> after = next.AfterParentheses();
  return after && (after->At(".") || after->At(":-") || after->At("="));
}

syntax::Sort ParseSort(Scanner& in) {
  const Scanner::Nesting nesting(in);
  syntax::Sort sort;
  if (in.At("(")) {
    sort = {Sort::Kind::kTuple, in.TakeName("(", "a sort"), {}};
    sort.elements = ParseSortProduct(in);
    if (!in.Take(")")) in.Expected(sort.elements.empty() ? "a sort or ')'" : "'*' or ')'");
    if (sort.elements.size() == 1) return std::move(sort.elements[0]);
  } else if (const std::optional<Sort::Kind> kind = BuiltInSortKind(in.PeekWord())) {
    sort = {*kind, in.TakeName(in.PeekWord(), "a sort"), {}};
    if (kind == Sort::Kind::kList) {
      in.Expect("(");
      sort.elements.push_back(ParseSort(in));
      in.Expect(")");
    }
  } else {
    sort.name = in.TakeName(in.PeekCapitalized(), "a sort");
  }
  return sort;
}

syntax::Module ParseModule(Scanner& in) {
  syntax::Module module;
  module.name.at = in.position();
  if (in.TakeKeyword("module")) {
    module.name = ParseModuleName(in);
  } else if (in.TakeKeyword("resolve")) {
    module.test =
        syntax::Rule{{"resolve", module.name.at}, {}, std::nullopt, ParseBlock(in), 0, {}};
  } else {
    in.Expected("'module' or 'resolve'");
  }
  while (!in.AtEnd()) {
    if (in.TakeKeyword("imports")) {
      while (!in.PeekModuleName().empty()) module.imports.push_back(ParseModuleName(in));
    } else if (in.TakeKeyword("signature")) {
      while (ParseSignaturePart(in, module)) {
      }
    } else if (in.TakeKeyword("rules")) {
      ParseRules(in, module);
    } else {
      in.Expected("more of this section, or 'imports', 'signature' or 'rules'");
    }
  }
  return module;
}

}  // namespace refsynth::spec

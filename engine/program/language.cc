#include "engine/refactor/language.h"

#include <algorithm>
#include <array>
#include <span>

#include "engine/program/language_parts.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

struct KnownProperty {
  std::string_view name;
  uint32_t PropertyIds::*id;
};

constexpr auto kKnownProperties = std::to_array<KnownProperty>({
    {"ref", &PropertyIds::ref},
    {"other", &PropertyIds::other},
    {"soft", &PropertyIds::soft},
    {"receiver", &PropertyIds::receiver},
    {"overrides", &PropertyIds::overrides},
    {"joins", &PropertyIds::joins},
    {"duplicate", &PropertyIds::duplicate},
    {"overloaded", &PropertyIds::overloaded},
    {"droppable", &PropertyIds::droppable},
    {"namesFile", &PropertyIds::names_file},
    {"instance", &PropertyIds::instance},
    {"site", &PropertyIds::site},
    {"parameters", &PropertyIds::signature},
    {"virtual", &PropertyIds::is_virtual},
    {"direct", &PropertyIds::direct},
    {"manner", &PropertyIds::manner},
    {"invokes", &PropertyIds::invokes},
    {"use", &PropertyIds::use},
    {"about", &PropertyIds::about},
    {"owner", &PropertyIds::owner},
    {"class", &PropertyIds::is_class},
    {"supertype", &PropertyIds::supertype},
    {"abstract", &PropertyIds::is_abstract},
    {"state", &PropertyIds::state},
    {"copyable", &PropertyIds::copyable},
    {"standsFor", &PropertyIds::stands_for},
    {"lookedUp", &PropertyIds::looked_up},
    {"hook", &PropertyIds::hook},
    {"also", &PropertyIds::also},
    {"generated", &PropertyIds::generated},
    {"pinned", &PropertyIds::pinned},
    {"pinsMembers", &PropertyIds::pins_members},
    {"kind", &PropertyIds::kind},
    {"confined", &PropertyIds::confined},
    {"mayMean", &PropertyIds::may_mean},
    {"missing", &PropertyIds::missing},
    {"lacks", &PropertyIds::lacks},
    {"heldFor", &PropertyIds::held_for},
    {"given", &PropertyIds::given},
});

// Specs that were written before these had a meaning may use their names for something else.
constexpr size_t kFirstOptIn = 10;

std::span<const KnownProperty> KnownProperties(const Manifest& manifest) {
  return std::span(kKnownProperties)
      .first(manifest.object_properties ? kKnownProperties.size() : kFirstOptIn);
}

bool IsObserved(const Manifest& manifest, const std::string& property) {
  return std::ranges::count(KnownProperties(manifest), property, &KnownProperty::name) != 0 ||
         std::ranges::any_of(manifest.respellings, [&](const Respelling& respelling) {
           return std::ranges::count(respelling.require, property) != 0;
         });
}

// `shapes` has a letter for each parameter: s for a scope, t for a term.
std::optional<spec::PredicateId> FindEntry(const spec::Spec& spec, const std::string& name,
                                           const std::vector<std::string_view>& shapes,
                                           const std::string& expectation) {
  if (name.empty()) return std::nullopt;
  for (const spec::PredicateId id : spec.exported) {
    if (spec.predicates[id].name != name) continue;
    std::string shape;
    for (const spec::SortId sort : spec.predicates[id].parameters) {
      shape += spec.sorts[sort].kind == spec::Sort::Kind::kScope ? 's' : 't';
    }
    if (std::find(shapes.begin(), shapes.end(), shape) != shapes.end()) return id;
    throw Error(
        ErrorKind::kBadSpec,
        std::string("the entry predicate ").append(name).append(" must take ") + expectation);
  }
  throw Error(ErrorKind::kBadSpec, "the main module sees no predicate named " + name);
}

std::set<std::string, std::less<>> RequireConstructors(const Code& code,
                                                       const std::vector<std::string>& names) {
  for (const std::string& name : names) code.vocabulary.RequireConstructor(name);
  return {names.begin(), names.end()};
}

// A name stands for the predicates of that name in all modules.
std::set<spec::PredicateId> FindPredicates(const spec::Spec& spec,
                                           const std::vector<std::string>& names) {
  std::set<spec::PredicateId> found;
  for (const std::string& name : names) {
    if (std::ranges::count(spec.predicates, name, &spec::Predicate::name) == 0) {
      throw Error(ErrorKind::kBadSpec, "the spec has no predicate named " + name);
    }
    for (spec::PredicateId id = 0; id < spec.predicates.size(); ++id) {
      if (spec.predicates[id].name == name) found.insert(id);
    }
  }
  return found;
}

std::set<spec::LabelId> FindLabels(const Vocabulary& vocabulary,
                                   const std::vector<std::string>& names) {
  std::set<spec::LabelId> labels;
  for (const std::string& name : names) {
    const std::optional<spec::LabelId> label = vocabulary.FindLabel(name);
    if (!label) throw Error(ErrorKind::kBadSpec, "the spec has no label or relation named " + name);
    labels.insert(*label);
  }
  return labels;
}

LeadRules ReadHints(const Vocabulary& vocabulary, const QualifierHints& hints) {
  LeadRules rules{FindLabels(vocabulary, hints.followed),
                  FindLabels(vocabulary, hints.generic_relations)};
  for (const std::string& name : hints.variable_constructors) {
    vocabulary.RequireConstructor(name);
    for (const spec::ConstructorId id : vocabulary.ConstructorsNamed(name)) {
      rules.variables.insert(id);
    }
  }
  return rules;
}

DerivedConstructors ChooseConstructors(const spec::Spec& spec, const Manifest& manifest,
                                       spec::SortId file_sort) {
  if (manifest.reference_constructors.empty()) return DeriveConstructors(spec, file_sort);
  return {manifest.reference_constructors, manifest.qualifier_constructors};
}

void AddStrings(const spec::Term& term, std::set<std::string, std::less<>>& strings) {
  if (term.kind == spec::Term::Kind::kString) strings.insert(term.text);
  for (const spec::Term& argument : term.arguments) AddStrings(argument, strings);
}

// No rule can read a property's value or a message.
std::set<std::string, std::less<>> ComparedStrings(const spec::Spec& spec) {
  using Kind = spec::Constraint::Kind;
  std::set<std::string, std::less<>> strings;
  for (const spec::Predicate& predicate : spec.predicates) {
    for (const spec::Rule& rule : predicate.rules) {
      for (const spec::Term& term : rule.head) AddStrings(term, strings);
      for (const spec::Constraint& constraint : rule.body) {
        if (constraint.kind == Kind::kSetProperty || constraint.kind == Kind::kAddProperty)
          continue;
        for (const spec::Term& term : constraint.terms) AddStrings(term, strings);
      }
    }
  }
  return strings;
}

}  // namespace

PropertyIds::PropertyIds(const spec::Spec& spec, const Manifest& manifest) {
  for (const KnownProperty& property : kKnownProperties) this->*property.id = kNoFact;
  for (const auto& [name, id] : KnownProperties(manifest)) this->*id = FindProperty(spec, name);
}

EntryPoints::EntryPoints(const spec::Spec& spec, const Manifest& manifest)
    : program(FindEntry(spec, manifest.program_predicate, {"t"}, "the program's term")),
      project(FindEntry(spec, manifest.project_predicate, {"s", "ss"}, "the root scope")),
      group(FindEntry(spec, manifest.group_predicate, {"sts", "stsstt"},
                      "the root scope, a name and the group's scope, and may take a library's "
                      "scope, a list of scopes and a list of strings too")),
      file(FindEntry(spec, manifest.file_predicate, {"st"}, "the root scope and a file's term")),
      proposal(FindEntry(spec, manifest.proposal_predicate, {"tttttt"},
                         "a use, its name, a list, two AST indices, and give a list")),
      explanation(
          FindEntry(spec, manifest.explanation_predicate, {"ttt"}, "a use, its name and a list")) {
  if (program.has_value() == file.has_value() || (program && (project || group))) {
    throw Error(ErrorKind::kBadSpec,
                "a pack names either a program_predicate, or a file_predicate with an optional "
                "project_predicate and group_predicate");
  }
  file_sort = spec.predicates[program ? *program : *file].parameters.back();
}

Language::Parts::Parts(std::shared_ptr<const spec::Spec> spec, const Manifest& manifest,
                       std::shared_ptr<const FrontEnd> parser)
    : entry_points(*spec, manifest),
      properties(*spec, manifest),
      code(spec, [&](const std::string& property) { return IsObserved(manifest, property); }),
      constructors(ChooseConstructors(*spec, manifest, entry_points.file_sort)),
      grammar(code.vocabulary, constructors.references, constructors.qualifiers),
      lead_rules(ReadHints(code.vocabulary, manifest.qualifier_hints)),
      explicit_refs(manifest.explicit_refs),
      ignored_slots(explicit_refs ? Slots() : FindIgnoredSlots(*spec)),
      always_checked_constructors(RequireConstructors(code, manifest.always_checked_constructors)),
      always_checked_predicates(FindPredicates(*spec, manifest.always_checked_predicates)),
      inheritance_predicates(FindPredicates(*spec, manifest.inheritance_predicates)),
      text_constructors(RequireConstructors(code, manifest.text_constructors)),
      front_end(std::move(parser)),
      compared_strings(ComparedStrings(*spec)) {
  for (const Respelling& respelling : manifest.respellings) {
    rewrite_rules.emplace_back(respelling, code.vocabulary);
  }
  for (const spec::PredicateId predicate : FindPredicates(*spec, manifest.lazy_predicates)) {
    if (spec->predicates[predicate].functional) {
      throw Error(ErrorKind::kBadSpec,
                  "the lazy predicate " + spec->predicates[predicate].name + " has a result");
    }
    is_lazy.resize(spec->predicates.size());
    is_lazy[predicate] = true;
  }
}

bool Language::Parts::SpellsAny(const std::set<std::string, std::less<>>& names) const {
  return std::ranges::any_of(
      names, [this](const std::string& name) { return compared_strings.contains(name); });
}

Language::Language(std::shared_ptr<const spec::Spec> spec, const Manifest& manifest,
                   std::shared_ptr<const FrontEnd> front_end)
    : parts_(std::make_unique<Parts>(std::move(spec), manifest, std::move(front_end))) {}

Language::~Language() = default;

const std::vector<std::string>& Language::reference_constructors() const {
  return parts_->constructors.references;
}

}  // namespace refsynth

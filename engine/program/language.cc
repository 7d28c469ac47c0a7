#include "engine/refactor/language.h"

#include <algorithm>
#include <array>

#include "engine/program/language_parts.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

constexpr std::array<std::string_view, 10> kKnownProperties = {
    "ref",   "other",     "soft",       "receiver",  "overrides",
    "joins", "duplicate", "overloaded", "droppable", "namesFile"};

bool IsObserved(const Manifest& manifest, const std::string& property) {
  const auto lists = [&](const auto& names) {
    return std::find(names.begin(), names.end(), property) != names.end();
  };
  return lists(kKnownProperties) ||
         std::any_of(manifest.respellings.begin(), manifest.respellings.end(),
                     [&](const Respelling& respelling) { return lists(respelling.require); });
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

DerivedConstructors ChooseConstructors(const spec::Spec& spec, const Manifest& manifest,
                                       spec::SortId file_sort) {
  if (manifest.reference_constructors.empty()) return DeriveConstructors(spec, file_sort);
  return {manifest.reference_constructors, manifest.qualifier_constructors};
}

}  // namespace

PropertyIds::PropertyIds(const spec::Spec& spec)
    : ref(FindProperty(spec, "ref")),
      other(FindProperty(spec, "other")),
      soft(FindProperty(spec, "soft")),
      receiver(FindProperty(spec, "receiver")),
      overrides(FindProperty(spec, "overrides")),
      joins(FindProperty(spec, "joins")),
      duplicate(FindProperty(spec, "duplicate")),
      overloaded(FindProperty(spec, "overloaded")),
      droppable(FindProperty(spec, "droppable")),
      names_file(FindProperty(spec, "namesFile")) {}

EntryPoints::EntryPoints(const spec::Spec& spec, const Manifest& manifest)
    : program(FindEntry(spec, manifest.program_predicate, {"t"}, "the program's term")),
      project(FindEntry(spec, manifest.project_predicate, {"s", "ss"}, "the root scope")),
      file(FindEntry(spec, manifest.file_predicate, {"st"}, "the root scope and a file's term")) {
  if (program.has_value() == file.has_value() || (program && project)) {
    throw Error(ErrorKind::kBadSpec,
                "a pack names either a program_predicate, or a file_predicate with an optional "
                "project_predicate");
  }
  file_sort = spec.predicates[program ? *program : *file].parameters.back();
}

Language::Parts::Parts(std::shared_ptr<const spec::Spec> spec, const Manifest& manifest,
                       std::shared_ptr<const FrontEnd> parser)
    : entry_points(*spec, manifest),
      properties(*spec),
      code(spec, [&](const std::string& property) { return IsObserved(manifest, property); }),
      constructors(ChooseConstructors(*spec, manifest, entry_points.file_sort)),
      grammar(code.vocabulary, constructors.references, constructors.qualifiers),
      explicit_refs(manifest.explicit_refs),
      always_checked_predicates(FindPredicates(*spec, manifest.always_checked_predicates)),
      front_end(std::move(parser)) {
  for (const Respelling& respelling : manifest.respellings) {
    rewrite_rules.emplace_back(respelling, code.vocabulary);
  }
  for (const std::string& name : manifest.always_checked_constructors) {
    code.vocabulary.RequireConstructor(name);
    always_checked_constructors.insert(name);
  }
}

Language::Language(std::shared_ptr<const spec::Spec> spec, const Manifest& manifest,
                   std::shared_ptr<const FrontEnd> front_end)
    : parts_(std::make_unique<Parts>(std::move(spec), manifest, std::move(front_end))) {}

Language::~Language() = default;

const std::vector<std::string>& Language::reference_constructors() const {
  return parts_->constructors.references;
}

}  // namespace refsynth

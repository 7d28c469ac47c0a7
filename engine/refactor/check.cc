#include "engine/refactor/check.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "engine/binding/lock_taker.h"
#include "engine/binding/missing.h"
#include "engine/binding/open_locks.h"
#include "engine/binding/relations.h"
#include "engine/binding/shared_analysis.h"
#include "engine/graph/show.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

bool IsWellTyped(const Solver& solver) { return solver.errors() == 0 && solver.unsolved() == 0; }

// The errors of read-only files do not count.
bool IsWellTyped(const SharedAnalysis& analysis, const std::vector<Diagnostic>& diagnostics) {
  if (std::ranges::any_of(analysis[0].workspace().program().files, &SourceFile::is_read_only))
    return std::ranges::count(diagnostics, spec::Severity::kError, &Diagnostic::severity) == 0;
  for (size_t share = 0; share < analysis.size(); ++share) {
    if (!IsWellTyped(analysis[share].solver())) return false;
  }
  return true;
}

std::vector<Missing> FindMissingPackages(const SharedAnalysis& analysis) {
  std::vector<Missing> all;
  for (size_t share = 0; share < analysis.size(); ++share) {
    for (Missing& missing : FindMissing(analysis[share])) {
      if (!missing.package.empty() && &analysis.OwnerOf(missing.span.file) == &analysis[share])
        all.push_back(std::move(missing));
    }
  }
  std::ranges::stable_sort(all, {}, [](const Missing& missing) { return missing.span.file; });
  return all;
}

// In the order of the files.
std::vector<Diagnostic> SyntaxErrors(Workspace& workspace) {
  std::vector<Error> errors = workspace.TryParse();
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    const std::optional<Error>& error = workspace.WhyLeftOut(file);
    if (error && !workspace.IsReadOnly(file)) errors.push_back(*error);
  }
  std::vector<Diagnostic> diagnostics;
  for (const Error& error : errors) {
    if (error.kind() != ErrorKind::kSyntax) throw Error(error);
    diagnostics.push_back({spec::Severity::kError, error.what(), error.span()});
  }
  std::ranges::stable_sort(diagnostics, {}, &Diagnostic::span);
  return diagnostics;
}

// The symbol of a member that the library holds for one of the program's classes names that class.
void NameTrueOwner(const Analysis& analysis, TermId token, Target& target) {
  const Library* library = analysis.workspace().program().library.get();
  const Terms& terms = analysis.solver().terms();
  const TermId owner = analysis.Property(token, analysis.properties().held_for);
  if (owner == 0 || library == nullptr || target.symbol.empty() || !terms.IsString(owner)) return;
  target.symbol = library->AsMemberOf(target.symbol, terms.Text(owner));
}

std::vector<std::pair<std::string, std::string>> ShowProperties(const Solver& solver,
                                                                const TermPrinter& printer) {
  // The first operator on a property decides whether it is one value or a bag.
  struct First {
    spec::Constraint::Kind kind;
    size_t line;
  };
  const Terms& terms = solver.terms();
  std::vector<std::pair<std::string, std::string>> lines;
  std::map<std::pair<TermId, uint32_t>, First> firsts;
  for (const Solver::Property& property : solver.properties()) {
    const bool is_index = terms.Kind(property.target) == TermKind::kAstId;
    const TermId target = is_index ? terms.Payload(property.target) : property.target;
    const auto [first, is_new] =
        firsts.try_emplace({target, property.goal->id}, First{property.goal->kind, lines.size()});
    const std::string value = printer.Show(property.value);
    if (is_new) {
      const std::string& name = solver.code().spec->properties[property.goal->id];
      lines.emplace_back(printer.Show(target) + "." + name, value);
    } else if (first->second.kind == property.goal->kind &&
               property.goal->kind == spec::Constraint::Kind::kAddProperty) {
      lines[first->second.line].second += ", " + value;
    }
  }
  return lines;
}

std::vector<Reference> ReferencesIn(const Analysis& analysis, uint32_t file) {
  const Workspace& workspace = analysis.workspace();
  std::vector<Reference> references;
  for (const NodeId name : workspace.syntax(file).names()) {
    analysis.solver().budget().Step();
    const TermId token = analysis.TermAt({file, name});
    // A lookup that finds nothing may leave no trace but its error.
    if (!analysis.bindings().IsReference(token) &&
        (analysis.Property(token, kHomeFact) != 0 || !analysis.ErrorAt(token))) {
      continue;
    }
    Reference lock = ReferenceAt(analysis, {file, name});
    if (!lock.target.known() && analysis.Has(token, analysis.properties().other)) continue;
    NameTrueOwner(analysis, token, lock.target);
    lock.name = workspace.ToFile(lock.name);
    lock.target = analysis.ToFile(std::move(lock.target));
    references.push_back(std::move(lock));
  }
  return references;
}

void AddOverrides(const Analysis& analysis, std::vector<Relations::Pair> overrides,
                  std::vector<Reference>& references) {
  const Workspace& workspace = analysis.workspace();
  const auto count = std::ssize(references);
  const Relations relations(std::move(overrides));
  for (const auto& [method, other] : relations.overrides()) {
    if (!method.name || !other.known() || workspace.IsReadOnly(method.name->file)) continue;
    references.push_back({workspace.ToFile(*method.name), analysis.ToFile(other),
                          std::string(Reference::kOverrides)});
  }
  std::inplace_merge(references.begin(), references.begin() + count, references.end(),
                     [](const Reference& a, const Reference& b) { return a.name < b.name; });
}

}  // namespace

CheckResult Check(const Language& language, const Program& program, const CheckOptions& options,
                  Budget& budget) {
  Workspace workspace(language, program, budget);
  CheckResult result{.diagnostics = SyntaxErrors(workspace)};
  if (!result.diagnostics.empty()) return result;
  const SharedAnalysis analysis(workspace, options.scope_graph);
  result.diagnostics = analysis.Diagnostics();
  result.well_typed = IsWellTyped(analysis, result.diagnostics);
  if (options.missing != nullptr) *options.missing = FindMissingPackages(analysis);
  if (options.scope_graph) {
    const Solver& solver = analysis[0].solver();
    result.scope_graph_dot =
        TermPrinter(solver.terms(), solver.graph(), *solver.code().spec).Dot(budget);
  }
  return result;
}

LockResult Lock(const Language& language, const Program& program, Budget& budget) {
  Workspace workspace(language, program, budget);
  workspace.Parse();
  const SharedAnalysis analysis(workspace, false);
  std::vector<std::vector<Reference>> references(workspace.size());
  std::vector<std::vector<Relations::Source>> sources(workspace.size());
  analysis.ForEachFile([&](const Analysis& owner, uint32_t file) {
    if (!workspace.IsReadOnly(file)) references[file] = ReferencesIn(owner, file);
    if (owner.properties().overrides != kNoFact)
      sources[file] = Relations::SourcesIn(owner, file, nullptr);
  });
  LockResult result{.diagnostics = analysis.Diagnostics()};
  std::vector<Relations::Pair> overrides;
  size_t count = 0;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    for (Relations::Source& source : sources[file]) overrides.push_back(std::move(source.pair));
    count += references[file].size();
  }
  result.references.reserve(count + overrides.size());
  for (std::vector<Reference>& some : references)
    std::ranges::move(std::exchange(some, {}), std::back_inserter(result.references));
  AddOverrides(analysis[0], std::move(overrides), result.references);
  return result;
}

LockAllResult LockAll(const Language& language, const Program& program, Budget& budget) {
  Workspace workspace(language, program, budget);
  workspace.Parse();
  const SharedAnalysis analysis(workspace, true);
  LockAllResult result{TakeLocks(analysis[0], nullptr), analysis.Diagnostics()};
  for (DeclarationLock& lock : result.locks.declarations) lock.token = workspace.ToFile(lock.token);
  for (UseLock& lock : result.locks.uses) lock.token = workspace.ToFile(lock.token);
  return result;
}

SpecTestResult RunSpecTest(std::shared_ptr<const spec::Spec> spec, Budget& budget) {
  if (!spec->test) throw Error(ErrorKind::kBadSpec, "the spec has no `resolve` constraint to test");
  const spec::PredicateId test = *spec->test;
  const Code code(std::move(spec), [](const std::string&) { return true; });
  Solver solver(code, nullptr, {.all_properties = true}, budget);
  std::vector<TermId> variables(code.predicates[test].arity);
  for (TermId& variable : variables) variable = solver.terms().NewVariable();
  solver.Start({{test, variables}});

  SpecTestResult result{.succeeds = IsWellTyped(solver)};
  const Reporter reporter(solver);
  for (const std::vector<Report>& reports : {reporter.Failures(), reporter.Unsolved()}) {
    for (const Report& report : reports) {
      result.diagnostics.push_back({report.severity, report.message, std::nullopt, report.rule});
    }
  }
  const TermPrinter printer(solver.terms(), solver.graph(), *code.spec);
  const spec::Rule& rule = code.spec->predicates[test].rules[0];
  for (size_t index = 0; index < variables.size(); ++index) {
    result.bindings.emplace_back(rule.variables[rule.head[index].id],
                                 printer.Show(variables[index], 8));
  }
  result.properties = ShowProperties(solver, printer);
  result.scope_graph_dot = printer.Dot(budget);
  return result;
}

}  // namespace refsynth

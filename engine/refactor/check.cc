#include "engine/refactor/check.h"

#include <algorithm>
#include <map>

#include "engine/binding/lock_taker.h"
#include "engine/binding/missing.h"
#include "engine/binding/open_locks.h"
#include "engine/binding/relations.h"
#include "engine/graph/show.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

bool IsWellTyped(const Solver& solver) { return solver.errors() == 0 && solver.unsolved() == 0; }

// The errors of read-only files do not count.
bool IsWellTyped(const Analysis& analysis, const std::vector<Diagnostic>& diagnostics) {
  if (std::ranges::none_of(analysis.workspace().program().files, &SourceFile::is_read_only)) {
    return IsWellTyped(analysis.solver());
  }
  return std::ranges::count(diagnostics, spec::Severity::kError, &Diagnostic::severity) == 0;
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

void AddOverrides(const Workspace& workspace, const Analysis& analysis,
                  std::vector<Reference>& references) {
  if (workspace.language().properties.overrides == kNoFact) return;
  const auto count = std::ssize(references);
  const Relations relations(analysis, nullptr);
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
  const Analysis analysis(workspace, {});
  const Solver& solver = analysis.solver();
  result.diagnostics = analysis.Diagnostics();
  result.well_typed = IsWellTyped(analysis, result.diagnostics);
  if (options.missing != nullptr) {
    *options.missing = FindMissing(analysis);
    std::erase_if(*options.missing, [](const Missing& missing) { return missing.package.empty(); });
  }
  if (options.scope_graph) {
    result.scope_graph_dot =
        TermPrinter(solver.terms(), solver.graph(), *solver.code().spec).Dot(budget);
  }
  return result;
}

LockResult Lock(const Language& language, const Program& program, Budget& budget) {
  Workspace workspace(language, program, budget);
  workspace.Parse();
  const Analysis analysis(workspace, {});
  LockResult result{.diagnostics = analysis.Diagnostics()};
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    if (workspace.IsReadOnly(file)) continue;
    for (const NodeId name : workspace.syntax(file).names()) {
      budget.Step();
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
      result.references.push_back(std::move(lock));
    }
  }
  AddOverrides(workspace, analysis, result.references);
  return result;
}

LockAllResult LockAll(const Language& language, const Program& program, Budget& budget) {
  Workspace workspace(language, program, budget);
  workspace.Parse();
  const Analysis analysis(workspace, {});
  LockAllResult result{TakeLocks(analysis, nullptr), analysis.Diagnostics()};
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

#include "engine/binding/analysis.h"

#include <algorithm>
#include <iterator>
#include <set>

#include "absl/container/inlined_vector.h"
#include "absl/strings/str_join.h"
#include "engine/binding/generated.h"
#include "engine/solver/facts.h"
#include "engine/term/profile.h"
#include "engine/text/digest.h"

namespace refsynth {

Analysis::Analysis(const Workspace& workspace, const Options& options)
    : workspace_(workspace),
      language_(workspace.language()),
      solver_(language_.code, workspace.program().library.get(),
              {.keyed_facts = !language_.explicit_refs},
              options.budget != nullptr ? *options.budget : workspace.budget()),
      bindings_(solver_.terms(), language_.properties.ref, language_.explicit_refs),
      holes_(options.holes),
      synthesizes_(options.synthesizes) {
  const PhaseTimer timer(solver_.budget(), Phase::kDeclarations);
  ImportFiles();
  bindings_.Extend(properties().also, properties().generated,
                   [this](TermId generated) { return OriginOf(generated); });
  const std::optional<spec::PredicateId> program = language_.entry_points.program;
  solver_.Start(program ? Calls{{*program, {files_[0].roots[0]}}} : ProjectCalls(),
                &relevance_.emplace(workspace, solver_, files_, options.focus, options.owns));
}

Analysis::Calls Analysis::ProjectCalls() {
  const EntryPoints& entry = language_.entry_points;
  Calls calls;
  const TermId root = solver_.graph().NewScope();
  if (entry.project) {
    calls.push_back({*entry.project, {root}});
    if (language_.code.predicates[*entry.project].arity == 2) {
      calls.back().second.push_back(solver_.graph().LibraryScope(""));
    }
  }
  const std::vector<TermId> groups =
      entry.group ? AddGroupCalls(*entry.group, root, calls) : std::vector<TermId>();
  for (uint32_t file = 0; file < workspace_.size() && entry.file; ++file) {
    if (workspace_.WhyLeftOut(file)) continue;
    const TermId scope = groups.empty() ? root : groups[workspace_.program().files[file].module];
    calls.push_back({*entry.file, {scope, files_[file].roots[0]}});
  }
  return calls;
}

std::vector<TermId> Analysis::AddGroupCalls(spec::PredicateId predicate, TermId root,
                                            Calls& calls) {
  const Program& program = workspace_.program();
  const std::vector<Module> sole(1);
  const std::vector<Module>& modules = program.modules.empty() ? sole : program.modules;
  Terms& terms = solver_.terms();
  const auto text = [&](std::string_view word) {
    return terms.NewAtom(TermKind::kString, terms.symbols().Intern(word));
  };
  const TermId nil = terms.NewApply(spec::kNil, {});
  TermId options = nil;
  if (synthesizes_) options = terms.NewApply(spec::kCons, {text("synthesize"), options});
  if (program.trusts_missing)
    options = terms.NewApply(spec::kCons, {text("trust-missing"), options});
  std::vector<TermId> scopes(modules.size());
  for (TermId& scope : scopes) scope = solver_.graph().NewScope();
  for (size_t index = 0; index < modules.size(); ++index) {
    const Module& module = modules[index];
    calls.push_back({predicate, {root, text(module.name), scopes[index]}});
    std::vector<TermId>& arguments = calls.back().second;
    if (language_.code.predicates[predicate].arity == arguments.size()) continue;
    TermId dependencies = nil;
    for (size_t at = module.dependencies.size(); at-- > 0;) {
      solver_.budget().Step();
      if (module.dependencies[at] == index) continue;
      dependencies = terms.NewApply(spec::kCons, {scopes[module.dependencies[at]], dependencies});
    }
    arguments.insert(arguments.end(),
                     {solver_.graph().LibraryScope(module.library_root), dependencies, options});
  }
  return scopes;
}

// A generated name stands at the place of the name that it is made from.
TermId Analysis::OriginOf(TermId generated) const {
  const std::optional<Site> site = SiteOf(generated);
  const std::optional<Site> name = site ? workspace_.FindName(workspace_.SpanOf(*site)) : site;
  return name ? TermAt(*name) : 0;
}

void Analysis::ImportFiles() {
  std::sort(holes_.begin(), holes_.end());
  auto next_hole = holes_.begin();
  for (uint32_t file = 0; file < workspace_.size(); ++file) {
    std::vector<NodeId> holes;
    for (; next_hole != holes_.end() && next_hole->file == file; ++next_hole) {
      holes.push_back(next_hole->node);
    }
    solver_.budget().Poll();
    files_.push_back(Import(workspace_.tree(file), {.holes = holes}, language_.code.vocabulary,
                            solver_.terms(), solver_.budget()));
  }
}

void Analysis::Declare(const Target& declaration) {
  if (declaration.name && relevance_ && workspace_.IsAsleep(declaration.name->file) &&
      !IsDeclaration(TokenAt(*declaration.name))) {
    relevance_->Rouse(declaration.name->file);
  }
}

TermId Analysis::HoleAt(Site site) const {
  const auto first = std::lower_bound(holes_.begin(), holes_.end(), Site{site.file, 0});
  return files_[site.file].holes[std::lower_bound(first, holes_.end(), site) - first];
}

bool Analysis::IsFromFile(TermId term) const {
  return !files_.empty() && files_.front().terms.front() <= term &&
         term <= files_.back().terms.back();
}

std::optional<Site> Analysis::SiteOf(TermId term) const {
  if (!IsFromFile(term)) return std::nullopt;
  const auto file = std::partition_point(
      files_.begin(), files_.end(), [&](auto& imported) { return imported.terms.back() < term; });

  // A list's inner cells lie just before its first one, and so count as the list.
  const auto node = std::lower_bound(file->terms.begin(), file->terms.end(), term);
  return Site{static_cast<uint32_t>(file - files_.begin()),
              static_cast<NodeId>(node - file->terms.begin())};
}

Identity Analysis::IdentityOf(const Target& target) {
  if (!target.name) {
    return target.known() ? solver_.terms().symbols().Intern(target.symbol) | kLibraryIdentity : 0;
  }
  const std::optional<Site> site = workspace_.FindName(*target.name);
  return site ? TermAt(*site) : 0;
}

Target Analysis::TargetOf(Identity declaration) const {
  if ((declaration & kLibraryIdentity) != 0) {
    return {.symbol = std::string(solver_.terms().symbols().Text(declaration & ~kLibraryIdentity))};
  }
  const std::optional<Site> site = SiteOf(declaration);
  return site ? Target{workspace_.SpanOf(*site)} : Target{};
}

Target Analysis::ToFile(Target target) const {
  if (target.name) target.name = workspace_.ToFile(*target.name);
  return target;
}

TermId Analysis::Property(TermId token, uint32_t property) const {
  return (token & kLibraryIdentity) != 0 ? 0 : FirstFact(solver_.terms(), token, property);
}

Identity Analysis::NameIn(TermId value) const {
  const Identity declaration = value == 0 ? 0 : bindings_.DeclaredBy(value);
  if (declaration == 0 || (declaration & kLibraryIdentity) != 0) return declaration;
  const std::optional<Site> site = SiteOf(declaration);
  const bool is_name = site && workspace_.tree(site->file)[site->node].kind == NodeKind::kName;
  return is_name ? declaration : 0;
}

std::string Analysis::DigestOf(TermId token, uint32_t property) const {
  const Terms& terms = solver_.terms();
  const TermId value = Property(token, property);
  if (value == 0) return "";
  ShortDigest digest;
  for (absl::InlinedVector<TermId, 16> pending = {value}; !pending.empty();) {
    solver_.budget().Step();
    const TermId term = pending.back();
    pending.pop_back();
    if (terms.IsString(term)) digest.Add(terms.Text(term));
    if (terms.IsApply(term)) {
      digest.Add(language_.code.spec->constructors[terms.Constructor(term)].name);
    }
    for (uint32_t index = terms.Arity(term); index-- > 0;) {
      pending.push_back(terms.Argument(term, index));
    }
  }
  return digest.Text();
}

std::string Analysis::MannerOf(TermId token) const {
  std::set<std::string> words;
  ForEachFact(solver_.terms(), token, properties().manner, [&](TermId word) {
    if (solver_.terms().IsString(word)) words.emplace(solver_.terms().Text(word));
  });
  if (std::string role = RoleWordOf(*this, token); !role.empty()) words.insert(std::move(role));
  return absl::StrJoin(words, "_");
}

Identity Analysis::ChosenTarget(Site name) const {
  const TermId token = TermAt(name);
  size_t targets = 0;
  ForEachFact(solver_.terms(), token, properties().also, [&](TermId) { ++targets; });
  if (targets < 2) return bindings_.Of(token);
  const Spellings spelling = {std::string(workspace_.NameAt(name))};
  for (const NodeId other : workspace_.syntax(name.file).NamesSpelled(spelling)) {
    const TermId use = TermAt({name.file, other});
    const Identity target = Has(use, properties().also) ? 0 : bindings_.Of(use);
    if (target != 0 && bindings_.IsBoundTo(token, target)) return target;
  }
  return bindings_.Of(token);
}

bool Analysis::IsDeclaration(TermId token) const {
  if (Has(token, properties().owner) || Has(token, properties().is_class)) return true;
  return Has(token, kHomeFact) && !bindings_.IsReference(token) && !Has(token, properties().other);
}

std::string Analysis::ReceiverOf(TermId token) const {
  const Terms& terms = solver_.terms();
  const TermId value = Property(token, language_.properties.receiver);
  if (value == 0) return RoleWordOf(*this, token);
  if (terms.IsString(value)) return std::string(terms.Text(value));
  if (terms.Kind(value) != TermKind::kInteger) return "unknown";
  return terms.Payload(value) == 0 ? "" : std::to_string(terms.Payload(value));
}

const absl::flat_hash_map<TermId, Address>& Analysis::ErrorsByToken() const {
  if (errors_by_token_) return *errors_by_token_;
  errors_by_token_.emplace();
  const Reporter reporter(solver_);
  for (const Address failure : solver_.failures()) {
    const Task task = solver_.task(failure);
    const TermId position = reporter.Position(task);
    if (!task.goal().is_error || position == 0) continue;
    const TermId token = TokenOf(solver_.terms(), position);
    errors_by_token_->try_emplace(token, failure);
    if (token == 0 || !solver_.terms().IsSourceToken(token)) continue;
    if (const Identity twin = NameIn(token, properties().duplicate))
      twins_.try_emplace(twin, token);
  }
  return *errors_by_token_;
}

std::optional<std::string> Analysis::ErrorAt(TermId token) const {
  if (solver_.errors() == 0) return std::nullopt;
  const auto found = ErrorsByToken().find(token);
  if (found == ErrorsByToken().end()) return std::nullopt;
  return Reporter(solver_).Failure(found->second).message;
}

TermId Analysis::TwinOf(TermId token) const {
  if (const TermId twin = Property(token, properties().duplicate)) return twin;
  if (solver_.errors() == 0 || (token & kLibraryIdentity) != 0) return 0;
  ErrorsByToken();
  const auto found = twins_.find(token);
  return found == twins_.end() ? 0 : found->second;
}

std::vector<std::pair<TermId, Diagnostic>> Analysis::AnchoredErrors() const {
  std::vector<std::pair<TermId, Diagnostic>> errors;
  for (const Report& report : Reports()) {
    if (report.severity != spec::Severity::kError) continue;
    errors.emplace_back(AnchorOf(report.position), ToDiagnostics({report})[0]);
  }
  return errors;
}

TermId Analysis::AnchorOf(TermId position) const {
  const std::optional<Site> site = SiteOf(position);
  if (site && !workspace_.syntax(site->file).names().empty()) {
    const std::vector<NodeId>& names = workspace_.syntax(site->file).names();
    const Tree& tree = workspace_.tree(site->file);
    const auto next = std::ranges::partition_point(
        names, [&](NodeId name) { return tree[name].range.start < tree[site->node].range.start; });
    return TermAt({site->file, next == names.end() ? names.back() : *next});
  }
  for (uint32_t file = 0; file < workspace_.size(); ++file) {
    const std::vector<NodeId>& names = workspace_.syntax(file).names();
    if (!names.empty()) return TermAt({file, names.front()});
  }
  return 0;
}

std::vector<Report> Analysis::Reports() const {
  const Reporter reporter(solver_);
  std::vector<Report> reports = reporter.Failures();
  for (Report& report : reporter.Unsolved()) reports.push_back(std::move(report));
  return reports;
}

std::vector<Diagnostic> Analysis::ToDiagnostics(const std::vector<Report>& reports) const {
  std::vector<Diagnostic> diagnostics;
  for (const Report& report : reports) {
    diagnostics.push_back({report.severity, report.message, std::nullopt, report.rule});
    if (const std::optional<Site> site = SiteOf(report.position)) {
      diagnostics.back().span = workspace_.ToFile(workspace_.SpanOf(*site));
    }
  }
  SortWithoutRepeats(diagnostics);
  return diagnostics;
}

void SortWithoutRepeats(std::vector<Diagnostic>& diagnostics) {
  const auto key = [](const Diagnostic& diagnostic) {
    return std::tie(diagnostic.span, diagnostic.message, diagnostic.severity);
  };
  std::stable_sort(diagnostics.begin(), diagnostics.end(),
                   [&](auto& a, auto& b) { return key(a) < key(b); });
  diagnostics.erase(std::unique(diagnostics.begin(), diagnostics.end(),
                                [&](auto& a, auto& b) { return key(a) == key(b); }),
                    diagnostics.end());
}

}  // namespace refsynth

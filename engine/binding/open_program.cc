#include "engine/binding/open_program.h"

#include <algorithm>
#include <set>

#include "engine/program/sorts.h"

namespace refsynth {
namespace {

// The largest reference that ends in the lock's name and holds no other lock or target.
Site FindHole(const Workspace& workspace, const OpenLock& lock, const std::vector<Site>& marked) {
  const Site name = workspace.FindName(lock.name).value_or(Site{});
  const bool is_aterm = workspace.program().files[name.file].is_aterm;
  if (lock.erased && is_aterm) return name;
  const Syntax& syntax = workspace.syntax(name.file);
  const Tree& tree = syntax.tree();
  const Range token = tree[name.node].range;
  Site hole = name;
  for (NodeId inner = name.node; inner != tree.root();) {
    const NodeId outer = syntax.Parent(inner).value_or(tree.root());
    if (syntax.RoleOf(outer) == Grammar::Role::kNone || !syntax.IsPureReference(outer)) break;
    if (!is_aterm &&
        (lock.erased ? tree[outer].range != token : tree[outer].range.end != token.end)) {
      break;
    }
    bool is_last = true;
    for (NodeId later = inner + 1; later < outer; ++later) {
      is_last &= tree[later].kind != NodeKind::kName;
    }
    const auto other =
        std::lower_bound(marked.begin(), marked.end(), Site{name.file, tree.First(outer)});
    if (!is_last || *other != name) break;
    if (syntax.RoleOf(outer) == Grammar::Role::kReference) hole.node = outer;
    inner = outer;
  }
  return hole;
}

std::vector<Site> FindHoles(const Workspace& workspace, const std::vector<OpenLock>& locks,
                            const std::vector<OpenLock>& pinned) {
  std::vector<Site> marked;
  for (const std::vector<OpenLock>* list : {&locks, &pinned}) {
    for (const OpenLock& lock : *list) {
      marked.push_back(workspace.FindName(lock.name).value_or(Site{}));
      if (!lock.target.name) continue;
      marked.push_back(workspace.FindName(*lock.target.name).value_or(Site{}));
    }
  }
  std::sort(marked.begin(), marked.end());
  std::vector<Site> holes;
  for (const OpenLock& lock : locks) {
    workspace.budget().Step();
    const Site hole = holes.emplace_back(FindHole(workspace, lock, marked));
    const spec::SortId sort = workspace.syntax(hole.file).SortAt(hole.node);
    const Grammar& grammar = workspace.language().grammar;
    if (sort == kAnySort ||
        (grammar.ProductionsOf(sort).empty() && grammar.FewestNames(sort) != 1)) {
      throw Error(ErrorKind::kBadLock,
                  "lock " + std::to_string(lock.index.value_or(0) + 1) +
                      " stands where the pack's reference constructors make no term",
                  workspace.ToFile(lock.name));
    }
  }
  return holes;
}

}  // namespace

OpenProgram::OpenProgram(const Workspace& workspace, const std::vector<OpenLock>& locks,
                         const std::vector<OpenLock>& pinned)
    : workspace_(workspace),
      sites_(FindHoles(workspace, locks, pinned)),
      analysis_(workspace, {.holes = sites_, .synthesizes = true}),
      holes_(analysis_.solver(), analysis_.bindings(), workspace.language().grammar,
             Shapes::Choice::kAll) {
  SymbolTable& symbols = analysis_.solver().terms().symbols();
  std::set<Target> targets;
  for (const OpenLock& lock : locks) targets.insert(lock.target);
  for (const OpenLock& lock : pinned) targets.insert(lock.target);
  for (size_t index = 0; index < locks.size(); ++index) {
    const Site site = sites_[index];
    const Target& target = locks[index].target;
    holes_.all.push_back({analysis_.HoleAt(site),
                          workspace.syntax(site.file).SortAt(site.node),
                          analysis_.IdentityOf(target),
                          {symbols.Intern(NameOfTarget(workspace, target))}});
    if (targets.contains({locks[index].name})) {
      holes_.all.back().declares = analysis_.TokenAt(locks[index].name);
    }
  }
}

Candidate OpenProgram::Describe(HoleId hole, const Spelling& spelling,
                                std::span<const TermId> tokens) const {
  Candidate candidate{.lock = hole, .replaces = workspace_.ToFile(SpanOf(hole))};
  holes_.Export(spelling, candidate.term);
  candidate.text = workspace_.Print(sites_[hole].file, candidate.term);
  for (const TermId token : tokens) {
    const Identity declaration =
        token == tokens.back() ? holes_.all[hole].target : analysis_.bindings().Of(token);
    candidate.path.push_back(analysis_.ToFile(analysis_.TargetOf(declaration)));
  }
  return candidate;
}

std::vector<TermId> OpenProgram::TokensIn(HoleId hole) const {
  const Terms& terms = analysis_.solver().terms();
  std::vector<TermId> tokens;
  for (std::vector<TermId> pending = {terms.Deref(holes_.all[hole].variable)}; !pending.empty();) {
    const TermId term = pending.back();
    pending.pop_back();
    if (terms.IsToken(term)) tokens.push_back(term);
    for (uint32_t index = terms.Arity(term); index-- > 0;) {
      pending.push_back(terms.Argument(term, index));
    }
  }
  return tokens;
}

LockEnd OpenProgram::Explain(HoleId hole, const Witness& witness) const {
  using Reason = LockEnd::Reason;
  const std::string name(analysis_.solver().terms().symbols().Text(holes_.all[hole].names[0]));
  if (witness.state == Witness::State::kGaveUp) {
    return {hole, Reason::kLimitReached,
            "the search for a reference to `" + name + "` reached its limit; one may exist"};
  }
  if (witness.state != Witness::State::kNone) {
    return {hole, Reason::kBlocked,
            "no reference to `" + name +
                "` can be confirmed: it waits for itself, for a lock without a candidate, or for "
                "something that an error left unsolved"};
  }
  const std::string start = "no reference to `" + name + "` exists here: ";
  if (witness.bound_to == holes_.all[hole].target) {
    return {hole, Reason::kIllTyped, start + "its name resolves to it, but " + witness.error};
  }
  const Target culprit = analysis_.TargetOf(witness.bound_to);
  if (!culprit.known()) {
    return {
        hole, Reason::kUnreachable,
        start + "nothing reaches it" + (witness.error.empty() ? "" : " (" + witness.error + ")")};
  }
  return {hole, Reason::kShadowed,
          start + "it is shadowed by " +
              (culprit.name ? "the declaration at " + workspace_.Describe(*culprit.name)
                            : culprit.symbol) +
              ", and no qualifier leads to it",
          analysis_.ToFile(culprit)};
}

}  // namespace refsynth

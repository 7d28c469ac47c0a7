#include "engine/repair/repair.h"

#include <algorithm>
#include <set>

namespace refsynth {
namespace {

// A round follows names, drops imports, or mends one layer of qualifiers; real edits take up to
// four. More than this means that repairs undo each other.
constexpr int kMaxRounds = 12;
// Far more than are ever shown.
constexpr size_t kMaxExplained = 500;

// With its line, if nothing else stands on it.
Range WithEmptiedLine(std::string_view text, Range range) {
  const size_t before =
      range.start == 0 ? text.npos : text.find_last_not_of(" \t", range.start - 1);
  size_t end = std::min(text.find_first_not_of(" \t", range.end), text.size());
  const auto is_line_end = [&](size_t at) {
    return at >= text.size() || text[at] == '\n' || text[at] == '\r';
  };
  if (!is_line_end(before) || !is_line_end(end)) return range;
  end += text.substr(end).starts_with("\r\n") ? 2 : end < text.size() ? 1 : 0;
  return {static_cast<uint32_t>(before + 1), static_cast<uint32_t>(end)};
}

// A term in a list takes one of the commas around it along.
Range WithComma(std::string_view text, Range range) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const size_t after = text.find_first_not_of(kBlanks, range.end);
  if (after != text.npos && text[after] == ',')
    return {range.start, static_cast<uint32_t>(after + 1)};
  const size_t before = text.find_last_not_of(kBlanks, range.start - 1);
  return before != text.npos && text[before] == ','
             ? Range{static_cast<uint32_t>(before), range.end}
             : range;
}

}  // namespace

Repair::Repair(Workspace& workspace, std::vector<OpenLock> locks, const Focus* focus,
               Observer observer)
    : workspace_(workspace),
      locks_(std::move(locks)),
      focus_(focus),
      observer_(std::move(observer)) {}

void Repair::Apply(Changes changes) {
  analysis_ = nullptr;
  const Revisions revisions = workspace_.Apply(std::move(changes));
  MoveLocks(revisions, locks_);
  if (observer_) observer_(revisions);
}

std::vector<Refusal> Repair::Run() {
  const Refusals wording(workspace_);
  for (int round = 0;; ++round) {
    if (std::optional<Refusal> refusal = Reparse()) return {std::move(*refusal)};
    workspace_.Report(round == 0 ? "solve" : "verify", 0, 1);
    analysis_ = std::make_unique<Analysis>(workspace_, Analysis::Options{.focus = focus_});
    if (round == 0) first_errors_ = ErrorsOf(*analysis_);
    const std::vector<const OpenLock*> broken = FindBroken();
    std::vector<Refusal> refusals;
    Changes changes = FollowTargets(broken, refusals);
    if (!refusals.empty()) return refusals;
    if (changes.empty()) changes = DropImports(broken, true);
    if (changes.empty()) changes = RespellInsideOut(broken);
    if (changes.empty()) changes = DropImports(broken, false);
    if (!changes.empty() && round < kMaxRounds) {
      Apply(std::move(changes));
      continue;
    }
    for (const OpenLock* lock : broken) {
      if (analysis_->Property(TokenOf(*lock), workspace_.language().properties.soft) != 0) continue;
      if (refusals.size() < kMaxExplained) refusals.push_back(wording.Broken(*lock, *analysis_));
    }
    return refusals;
  }
}

std::vector<Refusal> Repair::DropStaleImports() {
  const PropertyIds& properties = workspace_.language().properties;
  const Bindings& bindings = analysis_->bindings();
  Changes changes;
  for (uint32_t file = 0; file < workspace_.size(); ++file) {
    workspace_.budget().Poll();
    if (workspace_.program().files[file].is_aterm) continue;
    std::vector<Replacement> stale;
    std::vector<Range> unknown;
    for (const NodeId name : workspace_.syntax(file).names()) {
      const TermId token = analysis_->TermAt({file, name});
      const auto has = [&](uint32_t property) { return analysis_->Property(token, property) != 0; };
      if (!has(properties.other)) {
        if (bindings.IsReference(token) && bindings.Of(token) == 0 && !has(properties.soft)) {
          unknown.push_back(workspace_.tree(file)[name].range);
        }
      } else if (has(properties.droppable) && analysis_->ErrorAt(token)) {
        if (const auto import =
                analysis_->SiteOf(analysis_->Property(token, properties.droppable))) {
          const Range node = workspace_.SpanOf(*import).range();
          stale.push_back({WithEmptiedLine(workspace_.text(file), node), ""});
        }
      }
    }
    const auto is_dropped = [&](Range name) {
      return std::any_of(stale.begin(), stale.end(),
                         [&](const Replacement& import) { return import.range.Contains(name); });
    };
    if (!stale.empty() && std::all_of(unknown.begin(), unknown.end(), is_dropped)) {
      changes[file] = std::move(stale);
    }
  }
  if (changes.empty()) return {};
  Apply(std::move(changes));
  return Run();
}

// A name may be a keyword in some places only.
std::optional<Refusal> Repair::Reparse() {
  const std::vector<Error> errors = workspace_.TryParse();
  if (!errors.empty()) {
    if (errors[0].kind() != ErrorKind::kSyntax) throw Error(errors[0]);
    return Refusals::Unparsable(errors[0].what(), errors[0].span());
  }
  for (const OpenLock& lock : locks_) {
    if (workspace_.FindName(lock.reference.name)) continue;
    return Refusals::Unparsable("it is read as a keyword", workspace_.ToFile(lock.reference.name));
  }
  return std::nullopt;
}

std::vector<const OpenLock*> Repair::FindBroken() {
  std::vector<const OpenLock*> broken;
  for (const OpenLock& lock : locks_) {
    workspace_.budget().Step();
    const Reference& reference = lock.reference;
    const TermId token = TokenOf(lock);
    const Identity target = analysis_->IdentityOf(reference.target);
    if (target == 0 || !analysis_->bindings().IsBoundTo(token, target) ||
        analysis_->ReceiverOf(token) != LockedReceiver(reference) ||
        (!WasFaulty(reference) && IsFaulty(workspace_, *analysis_, token))) {
      broken.push_back(&lock);
    }
  }
  return broken;
}

// Only broken locks follow, since an alias is rightly spelled otherwise than its target.
Changes Repair::FollowTargets(const std::vector<const OpenLock*>& broken,
                              std::vector<Refusal>& refusals) const {
  Changes changes;
  for (const OpenLock* lock : broken) {
    const Span span = lock->reference.name;
    const std::string name = NameOfTarget(workspace_, lock->reference.target);
    if (name.empty() || name == NameOfTarget(workspace_, {span})) continue;
    if (auto refusal = ChangeName(workspace_, span, name, changes)) {
      refusal->lock = lock->index;
      refusals.push_back(*refusal);
    }
  }
  return changes;
}

Changes Repair::DropImports(const std::vector<const OpenLock*>& broken, bool only_clashing) const {
  const PropertyIds& properties = workspace_.language().properties;
  Changes changes;
  std::set<Identity> dropped;
  for (const OpenLock* lock : broken) {
    const TermId token = TokenOf(*lock);
    const std::optional<Site> import =
        analysis_->SiteOf(analysis_->Property(token, properties.droppable));
    const TermId twin = analysis_->Property(token, properties.duplicate);
    if (!import || (only_clashing && twin == 0)) continue;
    // Of two that clash with each other, one can stay.
    if (twin != 0 && dropped.contains(DeclarationIn(analysis_->solver().terms(), twin))) continue;
    dropped.insert(token);
    const std::string& text = workspace_.text(import->file);
    const Range node = workspace_.SpanOf(*import).range();
    const bool is_aterm = workspace_.program().files[import->file].is_aterm;
    const Range range = is_aterm ? WithComma(text, node) : WithEmptiedLine(text, node);
    std::vector<Replacement>& deletions = changes[import->file];
    // Two that would share a comma take a round each.
    const bool overlaps = std::any_of(deletions.begin(), deletions.end(), [&](auto& other) {
      return other.range.start < range.end && range.start < other.range.end;
    });
    if (!overlaps) deletions.push_back({range, ""});
  }
  return changes;
}

// A broken qualifier breaks the names after it, so it is mended first. Only if it cannot be do
// those get their turn, which may do away with it.
Changes Repair::RespellInsideOut(const std::vector<const OpenLock*>& broken) const {
  std::vector<BrokenLock> remaining;
  for (const OpenLock* lock : broken) {
    RepairSite site(workspace_, workspace_.FindName(lock->reference.name).value_or(Site{}));
    if (!site.options().empty()) remaining.push_back({&lock->reference, std::move(site)});
  }
  while (!remaining.empty()) {
    std::multimap<Site, const BrokenLock*> by_hole;
    for (const BrokenLock& lock : remaining) by_hole.emplace(lock.site.hole(), &lock);
    std::vector<BrokenLock> innermost;
    std::vector<BrokenLock> outer;
    std::optional<Site> previous;
    for (const auto& [hole, lock] : by_hole) {
      // In postorder, a subtree's nodes come just before its root.
      const bool holds_another = previous && previous->file == hole.file &&
                                 previous->node >= workspace_.tree(hole.file).First(hole.node);
      (holds_another ? outer : innermost).push_back(*lock);
      previous = hole;
    }
    Changes changes = Respell(workspace_, innermost);
    if (!changes.empty()) return changes;
    remaining = std::move(outer);
  }
  return {};
}

TermId Repair::TokenOf(const OpenLock& lock) const {
  return analysis_->TermAt(workspace_.FindName(lock.reference.name).value_or(Site{}));
}

std::vector<Diagnostic> ErrorsOf(const Analysis& analysis) {
  std::vector<Diagnostic> errors = analysis.Diagnostics();
  std::erase_if(errors, [](auto& error) { return error.severity != spec::Severity::kError; });
  return errors;
}

// Messages may hold the changed names, so errors are told apart by their place and rule.
std::vector<Refusal> RefuseNewErrors(const std::vector<Diagnostic>& before,
                                     const std::vector<Diagnostic>& after) {
  const auto key = [](const Diagnostic& error) {
    const Span span = error.span.value_or(Span{});
    return std::tuple(span.file, span.start, error.rule);
  };
  std::multiset<std::tuple<uint32_t, uint32_t, std::string>> known;
  for (const Diagnostic& error : before) known.insert(key(error));
  std::vector<Refusal> refusals;
  for (const Diagnostic& error : after) {
    if (known.extract(key(error)).empty()) refusals.push_back(Refusals::NewError(error));
  }
  return refusals;
}

}  // namespace refsynth

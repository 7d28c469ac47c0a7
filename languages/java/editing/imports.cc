#include "languages/java/editing/imports.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "engine/binding/generated.h"
#include "languages/java/editing/access.h"
#include "languages/java/editing/history.h"
#include "languages/java/editing/packages.h"
#include "languages/java/editing/simple_names.h"

namespace refsynth::languages::java {
namespace {

// What all files share in one round.
struct Situation {
  Situation(LockJudge& lock_judge, const std::vector<LockJudge::Broken>& all_broken)
      : judge(lock_judge), customs(judge.analysis().workspace()), history(judge) {
    for (const OpenLock& lock : judge.ledger().uses()) {
      if (lock.locked->kind == UseLock::Kind::kReference) locks[lock.name.file][lock.name] = &lock;
    }
    for (const OpenLock& lock : judge.ledger().unknown_uses()) {
      locks[lock.name.file];
      (lock.locked->faulty ? faulty : busy).insert(lock.name);
    }
    for (const Ledger::Entry& entry : judge.ledger().declarations()) locks[entry.name.file];
    for (const auto& [lock, fault] : all_broken) {
      if (lock->locked->kind == UseLock::Kind::kReference) broken.insert(lock->name);
    }
  }

  LockJudge& judge;
  ImportCustoms customs;
  History history;
  std::map<uint32_t, FileLocks> locks;
  std::set<Span> broken;
  // Of the names without a target: those that were in error, and the others.
  std::set<Span> faulty;
  std::set<Span> busy;
  // A name that is merely unknown may be so because of another, such as its class's superclass.
  bool imports_unknown = false;
};

class FileImports {
 public:
  FileImports(Situation& situation, uint32_t file)
      : situation_(situation),
        analysis_(situation.judge.analysis()),
        workspace_(analysis_.workspace()),
        file_(file),
        locks_(situation.locks[file]),
        block_(workspace_, file, situation.customs) {}

  void Settle(Proposals& edits) {
    std::map<Span, Target> movable;
    for (ImportLine& line : block_.lines()) {
      if (line.last) Follow(line, line.last->span(), movable);
    }
    DropIdle();
    block_.SortChanged(movable);
    if (HasBroken()) {
      for (const auto& [spelling, use] : names().uses()) {
        if (situation_.broken.contains(use.name.span())) ImportFor(use);
      }
      DropIdle();
      ImportObscured(edits);
    }
    block_.Write(edits);
  }

  void Shorten(const std::vector<Range>& written, Proposals& edits) {
    for (const PackageMention& mention : PackageMentionsIn(analysis_, file_)) {
      const auto holds = [&](Range range) { return range.Contains(mention.span.range()); };
      if (mention.kind != PackageMention::Kind::kQualifier || !mention.type ||
          std::ranges::none_of(written, holds))
        continue;
      const Span name = mention.type->span();
      // One that was a simple name has had its chance.
      if (locks_.contains(name)) continue;
      ImportWhole({file_, mention.span.start, name.end},
                  analysis_.TargetOf(analysis_.bindings().Of(analysis_.TokenAt(name))), edits);
    }
    block_.Write(edits);
  }

 private:
  // Made on first use, since most files have nothing to settle.
  const SimpleNames& names() const {
    return names_ ? *names_ : names_.emplace(analysis_, file_, locks_);
  }

  bool HasBroken() const {
    const auto first = situation_.broken.lower_bound({file_, 0, 0});
    return first != situation_.broken.end() && first->file == file_;
  }

  void ImportWhole(Span whole, const Target& target, Proposals& edits) {
    const std::optional<QualifiedName> type = QualifiedNameOf(workspace_, target);
    if (!type || names().WouldClash(*type, block_.lines())) return;
    if (!IsImported(*type) && type->package != PackageOfFile(workspace_, file_) &&
        type->package != "java.lang") {
      block_.Add(type->dotted(), false, target);
    }
    edits.changes[file_].push_back({whole.range(), type->name});
    edits.names.push_back({whole, {0, static_cast<uint32_t>(type->name.size())}, target});
  }

  // A whole name that is right, and yet broken, starts with a package that a variable or a class
  // obscures. Only an import gets past that.
  void ImportObscured(Proposals& edits) {
    for (const auto& [span, lock] : locks_) {
      if (!situation_.broken.contains(span)) continue;
      const Node name = Node::Name(workspace_, span);
      const std::vector<Node> chain = NamesOf(name.parent());
      const std::optional<QualifiedName> type = QualifiedNameOf(workspace_, lock->target);
      if (chain.size() < 2 || !type || !type->is_top_level() || Dotted(chain) != type->dotted() ||
          analysis_.bindings().Of(analysis_.TermAt(chain[0].site())) == 0)
        continue;
      ImportWhole({file_, chain[0].span().start, span.end}, lock->target, edits);
    }
  }

  void Follow(ImportLine& line, Span last, std::map<Span, Target>& movable) {
    const auto lock = locks_.find(last);
    std::optional<std::string> name;
    if (lock == locks_.end()) {
      const bool is_stale = line.is_on_demand && !situation_.faulty.contains(last) &&
                            analysis_.ErrorAt(analysis_.TokenAt(last));
      if (is_stale) name = situation_.history.SuccessorOfPackage(line.name);
    } else if (const auto target = QualifiedNameOf(workspace_, lock->second->target);
               target && !target->package.empty()) {
      if (!situation_.broken.contains(last)) return;
      name = target->holder + "." + line.simple_name();
      if (!lock->second->locked->idle && lock->second->index) movable[last] = lock->second->target;
      line.is_dropped = name != line.name && !line.is_on_demand && target->is_top_level() &&
                        target->package == "java.lang";
      // A class that is no member any more takes no static import.
      if (line.is_static && !line.is_on_demand && target->is_top_level()) line.is_dropped = true;
    }
    line.is_changed = name && !name->empty() && name != line.name;
    if (line.is_changed) line.name = name.value_or("");
  }

  // Only one that the program needed when it was locked, or that a repair has written.
  bool MayDrop(const ImportLine& line) const {
    if (!line.last) return false;
    const Span last = line.last->span();
    // A rename solves only a part of the file, which tells nothing of the rest.
    const Focus* focus = situation_.judge.focus();
    if (focus != nullptr && (line.is_on_demand || !focus->contains(line.simple_name())))
      return false;
    if (const auto lock = locks_.find(last); lock != locks_.end())
      return !lock->second->locked->idle;
    if (!line.is_on_demand) return false;
    return situation_.busy.contains(last) || line.is_changed ||
           std::ranges::any_of(names().uses(), [&](const auto& use) {
             return locks_.contains(use.second.name.span()) &&
                    situation_.history.HasLeft(use.second.target, line.name);
           });
  }

  void DropIdle() {
    for (ImportLine& line : block_.lines()) {
      if (!line.is_dropped && MayDrop(line) && names().IsIdle(line, block_.lines()))
        line.is_dropped = true;
    }
  }

  bool IsImported(const QualifiedName& name) {
    return std::ranges::any_of(block_.lines(), [&](const ImportLine& line) {
      return !line.is_dropped && line.name == (line.is_on_demand ? name.holder : name.dotted()) &&
             (line.is_static || name.is_class) && (!line.is_on_demand || line.is_changed);
    });
  }

  bool IsImportedOnDemand(const QualifiedName& name) {
    return name.holder == "java.lang" ||
           std::ranges::any_of(block_.lines(), [&](const ImportLine& line) {
             return line.is_on_demand && !line.is_dropped && line.name == name.holder &&
                    (line.is_static ? !name.is_class : name.is_class);
           });
  }

  // Whether a static import brought the member in, as far as the file still shows that.
  bool WasImported(const OpenLock& lock, const QualifiedName& member) {
    return lock.was_imported || std::ranges::any_of(block_.lines(), [&](const ImportLine& line) {
             if (!line.is_static || !line.last) return false;
             const std::string holder =
                 line.is_on_demand ? line.name : line.name.substr(0, line.name.rfind('.'));
             const bool was_holder =
                 holder == member.holder || situation_.history.HasLeft(lock.target, holder);
             return was_holder && (line.is_on_demand || line.simple_name() == member.name ||
                                   line.simple_name() == situation_.history.OldName(lock.target));
           });
  }

  void ImportFor(const SimpleNames::Use& use) {
    const OpenLock& lock = *locks_.at(use.name.span());
    std::optional<QualifiedName> name = QualifiedNameOf(workspace_, use.target);
    if (!name || name->package.empty() || !MayImport(workspace_, use.target, file_)) return;
    if (!name->is_class) name->name = WantedName(analysis_, lock);
    if (name->name != use.name.text() || IsImported(*name)) return;
    if (use.target.name && use.target.name->file == file_ && !lock.was_imported) return;
    // No import gets past what a class around the name has.
    const Target actual =
        analysis_.TargetOf(analysis_.bindings().Of(analysis_.TermAt(use.name.site())));
    const std::optional<QualifiedName> other = QualifiedNameOf(workspace_, actual);
    if (actual == use.target || (actual.known() && !(other && other->is_top_level()))) return;
    const bool is_unknown =
        !actual.known() && !analysis_.ErrorAt(analysis_.TermAt(use.name.site()));
    if (is_unknown && (!situation_.imports_unknown || IsImportedOnDemand(*name))) return;
    if (!name->is_class) {
      if (lock.locked->instance.empty() && WasImported(lock, *name))
        block_.Add(name->dotted(), true, use.target);
      return;
    }
    const bool is_near = name->is_top_level() && name->package == PackageOfFile(workspace_, file_);
    if (!is_near && !IsPendingInPlatform(*name) && !names().WouldClash(*name, block_.lines())) {
      block_.Add(name->dotted(), false, use.target);
    }
  }

  // The import that hides a class of java.lang may just have been dropped.
  bool IsPendingInPlatform(const QualifiedName& name) {
    return name.package == "java.lang" && name.is_top_level() &&
           std::ranges::any_of(block_.lines(), [&](const ImportLine& line) {
             return line.is_dropped && line.simple_name() == name.name;
           });
  }

  Situation& situation_;
  const Analysis& analysis_;
  const Workspace& workspace_;
  uint32_t file_;
  const FileLocks& locks_;
  mutable std::optional<SimpleNames> names_;
  ImportBlock block_;
};

}  // namespace

std::map<Span, bool> SurveyImports(const Analysis& analysis, uint32_t file) {
  std::map<Span, bool> idle;
  const std::vector<ImportLine> lines = ImportsOf(analysis.workspace(), file);
  if (lines.empty()) return idle;
  const SimpleNames names(analysis, file, {});
  for (const ImportLine& line : lines) {
    if (line.last) idle[line.last->span()] = names.IsIdle(line, lines);
  }
  return idle;
}

Proposals SettleImports(LockJudge& judge, const std::vector<LockJudge::Broken>& broken) {
  const Workspace& workspace = judge.analysis().workspace();
  Situation situation(judge, broken);
  Proposals edits;
  for (const auto& [file, locks] : situation.locks) {
    workspace.budget().Poll();
    if (workspace.IsReadOnly(file) || workspace.IsAsleep(file)) continue;
    FileImports(situation, file).Settle(edits);
  }
  if (!edits.changes.empty()) return edits;
  situation.imports_unknown = true;
  std::set<uint32_t> files;
  for (const Span name : situation.broken) files.insert(name.file);
  for (const uint32_t file : files) {
    if (!workspace.IsReadOnly(file)) FileImports(situation, file).Settle(edits);
  }
  return edits;
}

Proposals ImportQualified(LockJudge& judge, const std::vector<Editor::Respelled>& respelled) {
  Situation situation(judge, {});
  std::map<uint32_t, std::vector<Range>> by_file;
  for (const auto& [span, replaced] : respelled) {
    // A name that had its package keeps it.
    if (replaced.empty() || !absl::ascii_islower(replaced[0]))
      by_file[span.file].push_back(span.range());
  }
  Proposals edits;
  for (const auto& [file, ranges] : by_file) FileImports(situation, file).Shorten(ranges, edits);
  return edits;
}

}  // namespace refsynth::languages::java

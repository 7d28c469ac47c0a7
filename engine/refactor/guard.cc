#include "engine/refactor/guard.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>

#include "engine/program/doubts.h"
#include "engine/repair/refusals.h"
#include "engine/review/guard_repair.h"
#include "engine/review/review.h"

namespace refsynth {
namespace {

// A repair can bring a second capture to light, and a merge takes one for each version.
constexpr int kMaxRepairs = 8;

// An error's place would be taken for one in the later version.
Workspace OpenEarlier(const Program& program, const Workspace& later) {
  try {
    return {later.language(), program, later.budget()};
  } catch (const Error& error) {
    if (!error.span()) throw;
    throw Error(error.kind(), "the earlier version of " + program.files[error.span()->file].name +
                                  ": " + error.what());
  }
}

// An earlier version, and its locks in the later one.
struct Parent {
  Parent(const Program& program, const Workspace& later)
      : workspace(OpenEarlier(program, later)), difference(workspace, later) {}

  Workspace workspace;
  const Difference difference;
  CarriedLocks carried;
  std::unique_ptr<Comparison> comparison;
  Review review;
};

class GuardRun {
 public:
  GuardRun(Workspace& workspace, const EditOptions& options)
      : workspace_(workspace), options_(options) {}

  GuardResult Run(std::span<const Program* const> earlier) && {
    workspace_.IgnoreReadOnly();
    for (const Program* program : earlier) {
      // A program that is one of its parents means what that does.
      if (!AddParent(*program)) return {.repair = {.notes = std::move(warnings_)}};
    }
    if (parents_.empty()) return {};
    Wake();
    do {
      Lock();
      Compare();
    } while (WakeMore());
    Report();
    RepairFindings();
    FinishRefusals(result_.repair.outcome.refusals, Request::kGuard);
    return std::move(result_);
  }

 private:
  bool AddParent(const Program& program) {
    Parent& parent = parents_.emplace_back(program, workspace_);
    parent.workspace.IgnoreReadOnly();
    const ChangedFiles& before = parent.difference.earlier_files();
    const ChangedFiles& after = parent.difference.later_files();
    for (uint32_t file = 0; file < before.files().size(); ++file) {
      const std::optional<uint32_t> later =
          parent.difference.LaterFileOf(before.files()[file].index);
      const std::optional<uint32_t> index = later ? after.Find(*later) : std::nullopt;
      if (before.workspace().WhyLeftOut(file)) {
        Warn("the earlier version of " + before.workspace().program().files[file].name +
             " does not parse, so its uses are not checked");
      } else if (later && index && after.workspace().WhyLeftOut(*index)) {
        const Error error = after.workspace().WhyLeftOut(*index).value_or(Error({}, ""));
        const Span span = error.span().value_or(Span{});
        throw Error(error.kind(), error.what(), Span{*later, span.start, span.end});
      }
    }
    return parent.difference.matters() || program.library != workspace_.program().library;
  }

  void Warn(std::string message) {
    warnings_.push_back({spec::Severity::kWarning, std::move(message)});
  }

  void Wake() {
    workspace_.PutAllToSleep();
    for (const Parent& parent : parents_) {
      for (const ChangedFiles::File& file : parent.difference.later_files().files())
        workspace_.Wake(file.index);
      const std::optional<Spellings> names = parent.difference.NamesThatMatter();
      const bool has_same_library =
          parent.workspace.program().library == workspace_.program().library;
      names&& has_same_library ? workspace_.Wake(*names) : workspace_.WakeAll();
      workspace_.ShareTrees(parent.difference.later_files().workspace());
    }
  }

  // Other supertypes show wherever an expression has the class's type. Says whether it woke any.
  bool WakeMore() {
    const bool wakes_all = std::ranges::any_of(
        parents_, [](Parent& parent) { return !parent.comparison->Reparented().empty(); });
    std::vector<uint32_t> files;
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      const auto needs_it = [&](const Parent& parent) {
        return parent.review.needed_files.contains(file);
      };
      if (workspace_.IsAsleep(file) && (wakes_all || std::ranges::any_of(parents_, needs_it)))
        files.push_back(file);
    }
    if (!files.empty()) ForgetAnalysis();
    for (const uint32_t file : files) workspace_.Wake(file);
    return !files.empty();
  }

  void Lock() {
    workspace_.Parse();
    for (Parent& parent : parents_) {
      Workspace& earlier = parent.workspace;
      earlier.PutAllToSleep();
      for (uint32_t file = 0; file < earlier.size(); ++file) {
        const std::optional<uint32_t> later = parent.difference.LaterFileOf(file);
        if (!later || !workspace_.IsAsleep(*later)) earlier.Wake(file);
      }
      earlier.ShareTrees(parent.difference.earlier_files().workspace());
      earlier.ShareTrees(workspace_);
      if (const std::vector<Error> errors = earlier.TryParse(); !errors.empty()) {
        throw Error(errors[0].kind(), std::string("in an earlier version: ") + errors[0].what());
      }
      workspace_.Report("solve", &parent == &parents_.front() ? 0 : 1, parents_.size() + 1);
      parent.carried = CarryLocks(Analysis(earlier, {}), parent.difference);
    }
  }

  void ForgetAnalysis() {
    for (Parent& parent : parents_) parent.comparison = nullptr;
    analysis_ = nullptr;
  }

  void Compare() {
    workspace_.Report("verify", 0, 1);
    analysis_ = std::make_unique<Analysis>(workspace_, Analysis::Options{});
    for (Parent& parent : parents_) {
      parent.comparison =
          std::make_unique<Comparison>(*analysis_, parent.difference, parent.carried);
      parent.review = ReviewEdit(*parent.comparison);
    }
    // A name that a parent has too, with the meaning that it has now, is that parent's doing.
    std::vector<std::set<Span>> suspect;
    for (const Parent& parent : parents_) {
      suspect.emplace_back();
      for (const Suspicion& suspicion : parent.review.suspicions)
        suspect.back().insert(suspicion.finding.place);
    }
    for (Parent& parent : parents_) {
      std::erase_if(parent.review.suspicions, [&](const Suspicion& suspicion) {
        const Span place = suspicion.finding.place;
        for (size_t other = 0; other < parents_.size(); ++other) {
          if (suspect[other].contains(place) ||
              parents_[other].difference.IsEdited(workspace_.FromFile(place)))
            continue;
          parent.review.Dismiss(suspicion);
          return true;
        }
        return false;
      });
    }
  }

  void Report() {
    std::set<uint32_t> files_with_causes;
    for (const Parent& parent : parents_) {
      for (const Suspicion& suspicion : parent.review.suspicions) {
        if (suspicion.weight == Suspicion::Weight::kCause)
          files_with_causes.insert(suspicion.finding.place.file);
      }
      result_.checked = std::max(result_.checked, parent.review.checked);
      result_.unseen = std::max(result_.unseen, parent.review.unseen);
      result_.accepted = std::max(result_.accepted, parent.review.accepted);
    }
    std::map<Span, Finding> findings;
    for (uint32_t index = 0; index < parents_.size(); ++index) {
      for (const auto& [finding, weight, locks, refusals] : parents_[index].review.suspicions) {
        if (weight == Suspicion::Weight::kConsequence &&
            files_with_causes.contains(finding.place.file))
          continue;
        // A clash is the same from both sides.
        if (finding.kind == Finding::Kind::kClash &&
            findings.contains(finding.means.name.value_or(Span{})))
          continue;
        if (const auto [entry, is_new] = findings.try_emplace(finding.place, finding); is_new)
          entry->second.earlier = index;
      }
    }
    for (auto& [place, finding] : findings) result_.findings.push_back(std::move(finding));
    for (Diagnostic& warning : DoubtsAbout(workspace_)) {
      if (warning.span && !workspace_.IsAsleep(warning.span->file))
        warnings_.push_back(std::move(warning));
    }
  }

  Parent* NextToRepair(std::set<const Parent*>& tried) {
    for (Parent& parent : parents_) {
      const bool is_first = !tried.contains(&parent);
      const auto needs_repair = [&](const Suspicion& suspicion) {
        return is_first || suspicion.weight != Suspicion::Weight::kSlight;
      };
      if (std::ranges::none_of(parent.review.suspicions, needs_repair)) continue;
      tried.insert(&parent);
      return &parent;
    }
    return nullptr;
  }

  void RepairFindings() {
    NotedOutcome& repair = result_.repair;
    std::vector<Refusal> refusals;
    std::set<const Parent*> tried;
    std::map<uint32_t, std::string> moves;
    for (int round = 0; Parent* parent = NextToRepair(tried); ++round) {
      const Finding first = parent->review.suspicions[0].finding;
      if (round == kMaxRepairs) {
        refusals.push_back({Refusal::Reason::kUnreachable,
                            first.message + ", and no repair was found", std::nullopt,
                            first.place});
        break;
      }
      // Another parent's findings get their own turn.
      for (const Parent& other : parents_) {
        for (const Suspicion& suspicion :
             &other == parent ? std::vector<Suspicion>() : other.review.suspicions) {
          for (const Refusal& refusal : suspicion.refusals)
            parent->review.tolerated.insert(Review::KeyOf(refusal));
        }
      }
      Ledger ledger = LocksToRepair(*parent->comparison, parent->review);
      ForgetAnalysis();
      repair = RepairSuspicions(workspace_, ledger, parent->review, options_);
      refusals = std::move(repair.outcome.refusals);
      if (!refusals.empty()) break;
      for (FileMove& move : repair.outcome.moves) moves[move.file] = std::move(move.new_name);
      Compare();
    }
    if (refusals.empty()) refusals = Doubts();
    repair.outcome.moves.clear();
    for (auto& [file, name] : moves) repair.outcome.moves.push_back({file, std::move(name)});
    if (refusals.empty()) refusals = RefuseEditsToReadOnly();
    for (Refusal& refusal : refusals) refusal.lock.reset();
    if (!refusals.empty()) repair = {.outcome = {.refusals = std::move(refusals)}};
    std::erase_if(repair.notes,
                  [](const Diagnostic& note) { return note.severity == spec::Severity::kWarning; });
    repair.notes.insert(repair.notes.end(), warnings_.begin(), warnings_.end());
  }

  // What one parent has too is not new.
  std::vector<Refusal> Doubts() const {
    std::vector<Refusal> doubts;
    for (const Parent& parent : parents_) {
      for (const Refusal& doubt : parent.review.doubts) {
        const auto has_it = [&](const Parent& other) {
          return std::ranges::count(other.review.doubts, Review::KeyOf(doubt), &Review::KeyOf) != 0;
        };
        if (doubt.reason == Refusal::Reason::kUnknownReference ||
            std::ranges::all_of(parents_, has_it))
          doubts.push_back(doubt);
      }
    }
    return doubts;
  }

  std::vector<Refusal> RefuseEditsToReadOnly() const {
    std::vector<Refusal> refusals;
    std::set<uint32_t> files;
    for (const Edit& edit : result_.repair.outcome.edits) {
      if (workspace_.program().files[edit.span.file].is_read_only &&
          files.insert(edit.span.file).second) {
        refusals.push_back(Refusals(workspace_).ReadOnly(edit.span));
      }
    }
    return refusals;
  }

  Workspace& workspace_;
  const EditOptions& options_;
  std::unique_ptr<Analysis> analysis_;
  std::deque<Parent> parents_;
  std::vector<Diagnostic> warnings_;
  GuardResult result_;
};

}  // namespace

GuardResult Guard(const Language& language, const Program& program,
                  std::span<const Program* const> earlier, const EditOptions& options,
                  Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  return GuardRun(workspace, options).Run(earlier);
}

}  // namespace refsynth

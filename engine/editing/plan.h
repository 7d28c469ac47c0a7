// An edit that refsynth makes itself. A language plans it on the locked program; the engine then
// carries the locks through it, and repairs them as it does after anyone else's edit.
#ifndef REFSYNTH_ENGINE_EDITING_PLAN_H_
#define REFSYNTH_ENGINE_EDITING_PLAN_H_

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/binding/analysis.h"
#include "engine/refactor/locks.h"

namespace refsynth {

// A part of the text that a splice writes.
struct PlanPiece {
  std::string text;
  // In place of `text`: a stretch of any file, which brings its locks along.
  std::optional<Span> carried;
  // If this is known, `text` is a name that must refer to it. The repair imports or qualifies it.
  Target target;
  // `text` is a name that nothing can check, so an error in it is no reason to refuse.
  bool is_unchecked = false;
};

// The locks in the replaced stretch are dropped, unless a piece carries them or the stretch is
// exactly their token.
struct Splice {
  Span replaced;
  std::vector<PlanPiece> pieces;
};

// All spans are in the text of the workspace that was planned on.
struct Plan {
  // It is empty at first, and has the index that follows those of the earlier files.
  struct NewFile {
    std::string name;
    // The file whose module, encoding and settings it has.
    uint32_t like = 0;
  };

  // They must not overlap.
  std::vector<Splice> splices;
  std::vector<NewFile> new_files;
  std::map<uint32_t, std::string> new_names;
  // Their text must be spliced away too.
  std::set<uint32_t> deleted_files;
  // Uses of members that an import brought in, and that should be imported again if they break.
  std::set<Span> imported_uses;
  // The declarations whose access the plan itself widens, each with what it becomes.
  std::map<Span, std::string> widened;
  // The library that the edited program is bound against, if that is another one.
  std::shared_ptr<const Library> library;

  // These pass to the outcome, so their spans are in the files as they were sent.
  std::vector<Refusal> refusals;
  std::vector<Diagnostic> notes;
  std::vector<QualifiedRenaming> renamed;

  void Replace(Span span, std::string text) { splices.push_back({span, {{std::move(text)}}}); }
};

class Planner {
 public:
  virtual ~Planner() = default;

  // The library that the program is locked against. The workspace is parsed.
  virtual std::shared_ptr<const Library> LibraryBefore(const Workspace& workspace) {
    return workspace.program().library;
  }

  // For an edit that only renames: the names that it involves. The plan is then first made on the
  // bodies that spell one of them, and made again on all if that ends in a refusal.
  virtual std::optional<Focus> FocusOf(const Workspace& /*workspace*/) { return std::nullopt; }

  // `locks` are the complete locks of the analysis. The planner may give one another target, or
  // erase it to let its token bind as it will. Throws Error(kBadInput) for a request that makes no
  // sense.
  virtual Plan Make(Analysis& analysis, Locks& locks) = 0;
};

// A lock that keeps an error at the token from being taken for a new one.
inline UseLock Excuse(Span token) {
  return {.token = token, .kind = UseLock::Kind::kCall, .faulty = true};
}

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_EDITING_PLAN_H_

#ifndef REFSYNTH_ENGINE_EDITING_EDITED_PROGRAM_H_
#define REFSYNTH_ENGINE_EDITING_EDITED_PROGRAM_H_

#include <map>
#include <set>
#include <vector>

#include "engine/editing/plan.h"

namespace refsynth {

// The program that a plan makes, and the ways between its places and those of the original. The
// files that the plan changes are in UTF-8 here.
class EditedProgram {
 public:
  // A name that the plan has written, in the new text.
  struct Written {
    Span name;
    const PlanPiece* piece;
  };

  EditedProgram(const Workspace& before, const Plan& plan);

  const Program& program() const { return program_; }
  const std::vector<Written>& written() const { return written_; }

  // Where a token of the original is now: nowhere, or in several places if it was copied.
  std::vector<Span> Forward(Span token) const;
  // From a span in the bytes of the new files to the nearest in those that were sent.
  Span Backward(Span span) const;

  // Turns the outcome of a repair of this program into that of the plan and the repair together.
  NotedOutcome Compose(NotedOutcome repair) const;

 private:
  struct Carried {
    Span from;
    Span to;
  };

  void AddNewFiles();
  void ApplySplices(uint32_t file, std::vector<const Splice*> splices);
  const std::string& OldText(uint32_t file) const;
  uint32_t OriginOf(uint32_t file) const;
  void ComposeFile(uint32_t file, std::vector<Replacement> repairs, NotedOutcome& result) const;
  void MapPlacesBack(NotedOutcome& result) const;

  const Workspace& before_;
  const Plan& plan_;
  Program program_;
  Revisions revisions_;
  std::vector<Carried> carried_;
  std::set<uint32_t> carried_from_;
  std::vector<Written> written_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_EDITING_EDITED_PROGRAM_H_

#ifndef REFSYNTH_ENGINE_REFACTOR_GUARD_H_
#define REFSYNTH_ENGINE_REFACTOR_GUARD_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/refactor/edits.h"
#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"

namespace refsynth {

// Something that an edit has changed without touching it. All but `deleted` is in the later
// version.
struct Finding {
  enum class Kind : uint8_t {
    kCaptured,         // The use means another declaration.
    kOverloadChanged,  // The call selects another overload or constructor.
    kReceiverChanged,  // The use goes through another object, or reaches its target in another way.
    kLeftBehind,       // The use means nothing now, or its declaration has another name.
    kOverrideChanged,  // An override is lost or gained, or a class runs another method.
    kClash,            // Two declarations clash.
    kNewError,         // Any other new error of names.
  };

  Kind kind = Kind::kCaptured;
  std::string message;
  // The use, or the declaration that is concerned.
  Span place;
  // What it meant, and what it means now. For a receiver, these are the objects' classes.
  Target meant;
  Target means;
  // The text that was added or changed, or that stands where some was deleted; and what it did.
  Span edit;
  std::string cause;
  // Which of the earlier versions it was compared with, and there the declaration that it meant,
  // if that is gone.
  uint32_t earlier = 0;
  std::optional<Span> deleted;
};

struct GuardResult {
  // In the order of their places.
  std::vector<Finding> findings;
  // The edits that repair all findings. Or else refusals: why they cannot be repaired, or why the
  // program would not be sound even without any, as for an error in the new code.
  NotedOutcome repair;
  // The uses that the edit left alone in the files that it could affect; those among them whose
  // meaning is unknown; and the findings that a comment accepts.
  uint64_t checked = 0;
  uint64_t unseen = 0;
  uint64_t accepted = 0;
};

// Finds what the change from an earlier version has done to the code that it left alone. With
// several earlier versions the program is their merge, and a use may mean what it did in any.
GuardResult Guard(const Language& language, const Program& program,
                  std::span<const Program* const> earlier, const EditOptions& options,
                  Budget& budget, const Progress& progress = {});

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_GUARD_H_

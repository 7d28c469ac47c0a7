// Which part of an edit is to blame for a finding.
#ifndef REFSYNTH_ENGINE_REVIEW_CAUSES_H_
#define REFSYNTH_ENGINE_REVIEW_CAUSES_H_

#include <optional>
#include <string>

#include "engine/review/comparison.h"

namespace refsynth {

struct Cause {
  // In the later version as it was sent, decoded.
  Span edit;
  std::string what;
};

// Nothing if no edit has to do with the use, its declarations or the classes around it. It then
// has another meaning only because some type has changed.
std::optional<Cause> CauseOfBroken(Comparison& comparison, const OpenLock& lock);

// For a fault at a name that may concern two more declarations. It falls back on the nearest edit.
Cause CauseAt(Comparison& comparison, Span name, const Target& one, const Target& other);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_CAUSES_H_

#ifndef REFSYNTH_ENGINE_REVIEW_REVIEW_H_
#define REFSYNTH_ENGINE_REVIEW_REVIEW_H_

#include <cstdint>
#include <optional>
#include <set>
#include <tuple>
#include <vector>

#include "engine/refactor/guard.h"
#include "engine/review/comparison.h"

namespace refsynth {

// A finding that another earlier version may yet clear, with what a repair makes of it.
struct Suspicion {
  enum class Weight : uint8_t {
    kCause,
    // It may well follow from another one in its file, and is then not shown.
    kConsequence,
    // It is in documentation, or in a file's name. One attempt to repair it is enough.
    kSlight,
  };

  Finding finding;
  Weight weight = Weight::kCause;
  // Indexes of the carried uses.
  std::vector<uint32_t> locks;
  // What the checks of a repair would say if it stayed.
  std::vector<Refusal> refusals;
};

// What a comparison shows.
struct Review {
  using RefusalKey = std::tuple<Refusal::Reason, std::optional<Span>, Target>;
  static RefusalKey KeyOf(const Refusal& refusal) {
    return {refusal.reason, refusal.reference, refusal.target};
  }

  // A repair is to leave it as it is.
  void Dismiss(const Suspicion& suspicion);

  // In the order of their places.
  std::vector<Suspicion> suspicions;
  // The carried uses that are not to be kept, and the faults that are not to be refused.
  std::set<uint32_t> released;
  std::set<RefusalKey> tolerated;
  // No findings, but reasons not to call the program sound.
  std::vector<Refusal> doubts;
  // The sleeping files that a broken use leads to. Too little is known of their declarations.
  std::set<uint32_t> needed_files;
  uint64_t checked = 0;
  uint64_t unseen = 0;
  uint64_t accepted = 0;
};

Review ReviewEdit(Comparison& comparison);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_REVIEW_H_

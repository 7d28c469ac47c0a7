#ifndef REFSYNTH_LANGUAGES_COMMON_NESTING_H_
#define REFSYNTH_LANGUAGES_COMMON_NESTING_H_

#include <cstdint>
#include <string>

#include "engine/term/budget.h"
#include "engine/term/error.h"

namespace refsynth::languages {

// Bounds the recursion of a parser or a lowering, and polls the budget on the way:
//
//   void Expression() {
//     const auto level = nesting_.Enter(range);
//     ...
//   }
class Nesting {
 public:
  class [[nodiscard]] Level {
   public:
    explicit Level(uint32_t& depth) : depth_(depth) { ++depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --depth_; }

   private:
    uint32_t& depth_;
  };

  explicit Nesting(const Budget& budget) : budget_(budget) {}

  // Throws Error(kNestingLimit) at `place` past the budget's limit.
  Level Enter(Range place) {
    if (depth_ >= budget_.limits().nesting) Refuse(place);
    Tick();
    return Level(depth_);
  }

  // For each round of a loop that does not call Enter.
  void Tick() {
    if (++ticks_ % kTicksPerPoll == 0) budget_.Poll();
  }

 private:
  static constexpr uint32_t kTicksPerPoll = 1024;

  [[noreturn]] void Refuse(Range place) const {
    throw Error(
        ErrorKind::kNestingLimit,
        "the source is nested more than " + std::to_string(budget_.limits().nesting) + " deep",
        Span{0, place.start, place.end});
  }

  const Budget& budget_;
  uint32_t depth_ = 0;
  uint32_t ticks_ = 0;
};

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_COMMON_NESTING_H_

#ifndef REFSYNTH_ENGINE_PROGRAM_PARALLEL_H_
#define REFSYNTH_ENGINE_PROGRAM_PARALLEL_H_

#include <cstddef>
#include <cstdint>
#include <functional>

#include "engine/term/budget.h"

namespace refsynth {

// Calls work(0) to work(count - 1) on up to `threads` threads, the calling one included. That one
// alone calls `on_start`, with the index that it is about to work on. The first exception stops the
// rest and is thrown again here.
void ForEachInParallel(size_t count, uint32_t threads, const Budget& budget,
                       const std::function<void(size_t)>& work,
                       const std::function<void(size_t)>& on_start);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_PARALLEL_H_

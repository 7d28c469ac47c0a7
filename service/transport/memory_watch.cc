#include "service/transport/memory_watch.h"

#include <malloc.h>

#include <algorithm>
#include <map>

#include "service/jobs/machine.h"

namespace refsynth::service {
namespace {

// What is left above this must hold all that can arrive between two looks.
constexpr double kHighWater = 0.8;
// A caller that has been sending for less, in all its calls together, has not filled the memory.
constexpr std::chrono::milliseconds kLongUpload(50);

bool EndLongestUploads(const std::vector<std::shared_ptr<Call>>& calls) {
  const Clock::time_point now = Clock::now();
  std::map<std::string_view, Clock::duration> by_caller;
  for (const std::shared_ptr<Call>& call : calls) {
    if (call->is_receiving()) by_caller[call->caller()] += now - call->arrived();
  }
  const auto longest =
      std::ranges::max_element(by_caller, {}, [](auto& entry) { return entry.second; });
  if (longest == by_caller.end() || longest->second < kLongUpload) return false;
  for (const std::shared_ptr<Call>& call : calls) {
    if (call->is_receiving() && call->caller() == longest->first)
      call->Abort(MemoryBudget::Overload());
  }
  return true;
}

}  // namespace

void WatchMemory(MemoryBudget& budget, const std::vector<std::shared_ptr<Call>>& calls) {
  if (budget.bytes() == 0) return;
  if (budget.IsExceeded()) budget.Relieve();
  const auto excess = [&] {
    return static_cast<int64_t>(static_cast<double>(ResidentMemory()) -
                                kHighWater * static_cast<double>(budget.bytes()));
  };
  if (excess() <= 0) return;
  malloc_trim(0);
  const int64_t left = excess();
  // Ending calls is no help if they hold less than that, as under a budget that is too small.
  if (left > 0 && !EndLongestUploads(calls) && budget.held() > 2 * left)
    budget.Shed(budget.held() - left);
}

}  // namespace refsynth::service

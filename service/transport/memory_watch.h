#ifndef REFSYNTH_SERVICE_TRANSPORT_MEMORY_WATCH_H_
#define REFSYNTH_SERVICE_TRANSPORT_MEMORY_WATCH_H_

#include <memory>
#include <vector>

#include "service/transport/call.h"

namespace refsynth::service {

// Keeps the process within its budget, by ending calls of the caller that takes the most. gRPC
// tells nothing of a request until all of it has arrived, so only the process's size shows those.
// To be called often, by the thread that receives.
void WatchMemory(MemoryBudget& budget, const std::vector<std::shared_ptr<Call>>& calls);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_TRANSPORT_MEMORY_WATCH_H_

// What the process may use of its machine, and what it does use.
#ifndef REFSYNTH_SERVICE_JOBS_MACHINE_H_
#define REFSYNTH_SERVICE_JOBS_MACHINE_H_

#include <cstddef>
#include <optional>
#include <string>

namespace refsynth::service {

// The tightest limit of the process's cgroup and those above it, in cores and in bytes. `root` is
// the top of the file system.
std::optional<double> CpuQuota(const std::string& root = "/");
std::optional<double> MemoryQuota(const std::string& root = "/");

// Within the quotas. There is at least one core.
size_t UsableCores();
size_t UsableMemory();

size_t ResidentMemory();

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_MACHINE_H_

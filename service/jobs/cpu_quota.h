#ifndef REFSYNTH_SERVICE_JOBS_CPU_QUOTA_H_
#define REFSYNTH_SERVICE_JOBS_CPU_QUOTA_H_

#include <cstddef>
#include <optional>
#include <string>

namespace refsynth::service {

// The tightest CPU quota, in cores, of this process's cgroup and those above it (version 1 or 2).
// `root` stands for "/".
std::optional<double> CpuQuota(const std::string& root = "/");

// The cores that this process may run on, or its quota rounded up if that is less.
size_t UsableCores();

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_CPU_QUOTA_H_

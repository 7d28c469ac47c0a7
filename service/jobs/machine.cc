#include "service/jobs/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <thread>
#include <vector>

#include "absl/strings/str_split.h"

namespace refsynth::service {
namespace {

// No quota is written as "max" in version 2, and as -1 in version 1.
std::optional<double> CpuQuotaOfGroup(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return quota / period;
}

std::optional<double> MemoryQuotaOfGroup(const std::filesystem::path& group) {
  double bytes = 0;
  if (!(std::ifstream(group / "memory.max") >> bytes))
    std::ifstream(group / "memory.limit_in_bytes") >> bytes;
  return bytes > 0 ? std::optional(bytes) : std::nullopt;
}

std::optional<double> TightestQuota(
    const std::string& root, const std::string& controller,
    std::optional<double> (*quota_of)(const std::filesystem::path&)) {
  const std::filesystem::path top(root);
  std::optional<double> tightest;
  std::ifstream memberships(top / "proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    // "ID:CONTROLLERS:PATH", without controllers in version 2.
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3) continue;
    const bool is_version_2 = fields[1].empty();
    if (!is_version_2 && ("," + fields[1] + ",").find("," + controller + ",") == std::string::npos)
      continue;
    const std::filesystem::path mount =
        top / (is_version_2 ? "sys/fs/cgroup" : "sys/fs/cgroup/" + controller);
    for (auto group = std::filesystem::path(fields[2]).relative_path();;
         group = group.parent_path()) {
      const std::optional<double> quota = quota_of(mount / group);
      if (quota && (!tightest || *quota < *tightest)) tightest = quota;
      if (group.empty()) break;
    }
  }
  return tightest;
}

}  // namespace

std::optional<double> CpuQuota(const std::string& root) {
  return TightestQuota(root, "cpu", CpuQuotaOfGroup);
}

std::optional<double> MemoryQuota(const std::string& root) {
  return TightestQuota(root, "memory", MemoryQuotaOfGroup);
}

size_t UsableMemory() {
  const auto installed = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return static_cast<size_t>(std::min(installed, MemoryQuota().value_or(installed)));
}

size_t ResidentMemory() {
  size_t mapped_pages = 0;
  size_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

size_t UsableCores() {
  cpu_set_t allowed;
  size_t cores = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : std::thread::hardware_concurrency();
  if (const std::optional<double> quota = CpuQuota()) {
    cores = std::min(cores, static_cast<size_t>(std::ceil(*quota)));
  }
  return std::max<size_t>(cores, 1);
}

}  // namespace refsynth::service

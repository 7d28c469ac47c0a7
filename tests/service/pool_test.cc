#include "service/jobs/pool.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>

#include "service/jobs/machine.h"
#include "service/jobs/memory_budget.h"
#include "tests/service/support.h"

namespace refsynth::service {
namespace {

struct TestTask : Pool::Task {
  std::function<void(Pool::Task&)> work;
  void Work() override { work(*this); }
};

class PoolTest : public testing::Test {
 protected:
  void TearDown() override { released_ = true; }

  Pool::Admission Submit(const std::string& caller, size_t bytes,
                         std::function<void(Pool::Task&)> work) {
    last_ = std::make_shared<TestTask>();
    last_->work = std::move(work);
    return pool_.Submit(last_, caller, bytes, displaced_);
  }

  // It runs until the test ends.
  Pool::Admission SubmitEndless(const std::string& caller, size_t bytes = 0) {
    return Submit(caller, bytes, [this](Pool::Task& task) {
      Eventually([&] {
        pool_.Yield(task, Clock::now());
        return released_.load();
      });
    });
  }

  bool RunsShortTaskOf(const std::string& caller) {
    const auto has_run = std::make_shared<std::atomic<bool>>();
    return Submit(caller, 0, [has_run](Pool::Task&) { *has_run = true; }) ==
               Pool::Admission::kQueued &&
           Eventually([&] { return has_run->load(); });
  }

  std::atomic<bool> released_ = false;
  std::shared_ptr<TestTask> last_;
  Pool::Displaced displaced_;
  Pool pool_{/*workers=*/1, /*max_waiting=*/3, /*max_waiting_bytes=*/100};
};

TEST_F(PoolTest, RefusesPastEitherBoundUntilATaskIsWithdrawn) {
  for (int task = 0; task < 3; ++task) EXPECT_EQ(SubmitEndless("a", 40), Pool::Admission::kQueued);
  EXPECT_EQ(SubmitEndless("a", 21), Pool::Admission::kTooManyBytes);
  EXPECT_EQ(SubmitEndless("a"), Pool::Admission::kQueued);
  const std::shared_ptr<TestTask> queued = last_;
  EXPECT_EQ(SubmitEndless("a"), Pool::Admission::kTooManyTasks);
  pool_.Withdraw(*queued);
  EXPECT_EQ(SubmitEndless("a"), Pool::Admission::kQueued);
  EXPECT_TRUE(displaced_.empty());
}

TEST_F(PoolTest, AShortTaskPassesLongOnesOfAnyCaller) {
  SubmitEndless("a");
  SubmitEndless("a");
  EXPECT_TRUE(RunsShortTaskOf("b"));
  EXPECT_TRUE(RunsShortTaskOf("a"));
}

TEST_F(PoolTest, AnotherCallerTakesAPlaceInAFullQueue) {
  for (int task = 0; task < 4; ++task) SubmitEndless("a");
  EXPECT_TRUE(RunsShortTaskOf("b"));
  EXPECT_EQ(displaced_.size(), 1);
}

TEST(MemoryBudgetTest, DoomsTheYoungestLargeCallOfTheCallerThatHoldsTheMost) {
  constexpr int64_t kMegabyte = 1 << 20;
  MemoryBudget budget(1000 * kMegabyte);
  MemoryBudget::Account old(budget, "a");
  MemoryBudget::Account young(budget, "a");
  const MemoryBudget::Account small(budget, "a");
  MemoryBudget::Account other(budget, "b");
  old.Add(200 * kMegabyte);
  young.Add(150 * kMegabyte);
  EXPECT_FALSE(budget.IsExceeded());
  other.Add(300 * kMegabyte);
  budget.Relieve();
  EXPECT_EQ(young.Doom().value_or(Failure::Draining()).detail().kind(), v1::ERROR_KIND_OVERLOADED);
  EXPECT_FALSE(old.is_doomed() || small.is_doomed() || other.is_doomed());
  other.Add(300 * kMegabyte);
  budget.Relieve();
  EXPECT_EQ(other.Doom().value_or(Failure::Draining()).detail().kind(), v1::ERROR_KIND_LIMIT);
  EXPECT_FALSE(old.is_doomed());
}

TEST(MemoryQuotaTest, ReadsBothVersions) {
  const ScratchFolder root;
  root.Write("proc/self/cgroup", "0::/pod\n4:memory:/pod\n");
  root.Write("sys/fs/cgroup/pod/memory.max", "max\n");
  EXPECT_EQ(MemoryQuota(root.path()), std::nullopt);
  root.Write("sys/fs/cgroup/memory.max", "9000\n");
  EXPECT_EQ(MemoryQuota(root.path()), 9000);
  root.Write("sys/fs/cgroup/memory/pod/memory.limit_in_bytes", "8000\n");
  EXPECT_EQ(MemoryQuota(root.path()), 8000);
}

TEST(CpuQuotaTest, TakesTheTightestOfTheGroupsAbove) {
  const ScratchFolder root;
  root.Write("proc/self/cgroup", "0::/pod/container\n");
  root.Write("sys/fs/cgroup/pod/container/cpu.max", "max 100000\n");
  EXPECT_EQ(CpuQuota(root.path()), std::nullopt);
  root.Write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  root.Write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(CpuQuota(root.path()), 2.5);
}

TEST(CpuQuotaTest, ReadsVersionOne) {
  const ScratchFolder root;
  root.Write("proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/hidden/by/the/mount\n");
  root.Write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  root.Write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(CpuQuota(root.path()), std::nullopt);
  root.Write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(CpuQuota(root.path()), 0.5);
}

}  // namespace
}  // namespace refsynth::service

#include "service/jobs/pool.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <future>

#include "service/jobs/cpu_quota.h"
#include "tests/service/support.h"

namespace refsynth::service {
namespace {

std::shared_ptr<Pool::Task> TaskOf(std::function<void()> work) {
  struct Task : Pool::Task {
    std::function<void()> work;
    void Work() override { work(); }
  };
  auto task = std::make_shared<Task>();
  task->work = std::move(work);
  return task;
}

// A pool whose one worker is held until Release.
class PoolTest : public testing::Test {
 protected:
  void SetUp() override {
    pool_.Submit(TaskOf([&] { Eventually([&] { return released_.load(); }); }), 0);
    ASSERT_TRUE(Eventually([&] { return pool_.busy() == 1; }));
  }
  void TearDown() override { Release(); }
  void Release() { released_ = true; }

  std::atomic<bool> released_ = false;
  Pool pool_{/*workers=*/1, /*max_waiting=*/3, /*max_waiting_bytes=*/100};
};

TEST_F(PoolTest, RefusesPastEitherBoundUntilATaskIsWithdrawn) {
  const auto large = TaskOf([] {});
  EXPECT_EQ(pool_.Submit(large, 90), Pool::Admission::kQueued);
  EXPECT_EQ(pool_.Submit(TaskOf([] {}), 11), Pool::Admission::kTooManyBytes);
  EXPECT_EQ(pool_.Submit(TaskOf([] {}), 5), Pool::Admission::kQueued);
  EXPECT_EQ(pool_.Submit(TaskOf([] {}), 5), Pool::Admission::kQueued);
  EXPECT_EQ(pool_.Submit(TaskOf([] {}), 0), Pool::Admission::kTooManyTasks);
  pool_.Withdraw(large.get());
  EXPECT_EQ(pool_.Submit(TaskOf([] {}), 90), Pool::Admission::kQueued);
}

TEST_F(PoolTest, NewAndResumedTasksTakeTurns) {
  std::string order;
  for (int i = 0; i < 4; ++i) pool_.Resume(TaskOf([&] { order += 'r'; }));
  for (int i = 0; i < 2; ++i) pool_.Submit(TaskOf([&] { order += 'n'; }), 0);
  std::promise<void> last;
  pool_.Resume(TaskOf([&] { last.set_value(); }));
  Release();
  last.get_future().wait();
  EXPECT_EQ(order, "rnrnrr");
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

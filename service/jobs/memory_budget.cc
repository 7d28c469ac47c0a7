#include "service/jobs/memory_budget.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"

namespace refsynth::service {
namespace {

// The rest is for the two caches, for requests that are still arriving, and for the allocator.
constexpr double kShareOfCalls = 0.55;
constexpr double kShareOfEachCache = 0.08;
// What gRPC holds for an open call, at most.
constexpr int64_t kCallBytes = int64_t{80} << 10;

}  // namespace

MemoryBudget::Account::Account(MemoryBudget& budget, std::string caller)
    : budget_(budget), caller_(std::move(caller)) {
  Add(kCallBytes);
  const std::lock_guard lock(budget_.mutex_);
  budget_.accounts_.push_back(this);
}

MemoryBudget::Account::~Account() {
  const std::lock_guard lock(budget_.mutex_);
  std::erase(budget_.accounts_, this);
  Add(-held());
}

void MemoryBudget::Account::Add(int64_t bytes) noexcept {
  held_.fetch_add(bytes, std::memory_order_relaxed);
  budget_.held_.fetch_add(bytes, std::memory_order_relaxed);
}

std::optional<Failure> MemoryBudget::Account::Doom() const {
  if (!is_doomed()) return std::nullopt;
  if (fate_ == Fate::kCrowdedOut) return Overload();
  return Failure::Limit(absl::StrCat("the job needs more than the ", budget_.for_calls_,
                                     " bytes that all calls share"),
                        kFlag);
}

MemoryBudget::MemoryBudget(uint64_t bytes)
    : bytes_(bytes),
      for_calls_(bytes == 0
                     ? INT64_MAX
                     : static_cast<int64_t>(kShareOfCalls * static_cast<double>(std::min<uint64_t>(
                                                                bytes, INT64_MAX)))) {}

uint64_t MemoryBudget::ShareOfCache(uint64_t wish) const {
  const auto most = static_cast<uint64_t>(kShareOfEachCache * static_cast<double>(bytes_));
  return most == 0 ? wish : wish == 0 ? most : std::min(wish, most);
}

void MemoryBudget::Shed(int64_t most) {
  const std::lock_guard lock(mutex_);
  std::map<std::string_view, int64_t> by_caller;
  int64_t sum = 0;
  for (const Account* account : accounts_) {
    if (account->is_doomed()) continue;
    by_caller[account->caller_] += account->held();
    sum += account->held();
  }
  while (sum > most && !by_caller.empty()) {
    const auto heaviest =
        std::ranges::max_element(by_caller, {}, [](auto& entry) { return entry.second; });
    const auto weight = [&](const Account* account) {
      return account->caller_ == heaviest->first && !account->is_doomed() ? account->held() : 0;
    };
    const int64_t largest = weight(*std::ranges::max_element(accounts_, {}, weight));
    // The youngest of the large ones, so that newcomers cannot keep an old job from its end.
    const auto victim =
        std::find_if(accounts_.rbegin(), accounts_.rend(), [&](const Account* account) {
          return weight(account) > (largest > for_calls_ ? for_calls_ : largest / 4);
        });
    if (victim == accounts_.rend()) return;
    const int64_t freed = (*victim)->held();
    (*victim)->fate_ = freed > for_calls_ ? Account::Fate::kTooLarge : Account::Fate::kCrowdedOut;
    heaviest->second -= freed;
    sum -= freed;
  }
}

}  // namespace refsynth::service

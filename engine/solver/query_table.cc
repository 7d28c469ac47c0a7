#include "engine/solver/query_table.h"

#include <algorithm>
#include <utility>

namespace refsynth {
namespace {

constexpr size_t kFewestSlots = 256;
constexpr size_t kMostSlots = size_t{1} << 16;
// After it has lost this many steps, a query no longer uses the table.
constexpr int64_t kMostLoss = 20'000;

}  // namespace

std::optional<QueryTable::Key> QueryTable::KeyOf(uint32_t query, const Terms& heap,
                                                 std::span<const TermId> terms) const {
  if (!code_.queries[query].has_plain_lambdas || terms.size() > 3 ||
      records_[query].gain < -kMostLoss)
    return std::nullopt;
  if (terms.size() == 2) return Key{query, terms[0]};
  if (heap.IsString(terms[2])) return Key{query, terms[0], heap.Payload(terms[2]) << 1U};
  if (heap.IsScope(terms[2])) return Key{query, terms[0], terms[2] << 1U | 1U};
  return std::nullopt;
}

QueryTable::Slot& QueryTable::SlotOf(const Key& key) {
  constexpr uint64_t kSpread = 0x9E3779B97F4A7C15;
  const uint64_t hash =
      ((uint64_t{key.scope} << 32U | key.capture) * kSpread + key.query) * kSpread;
  return slots_[hash >> 40U & (slots_.size() - 1)];
}

TermId QueryTable::Find(const Key& key) {
  Record& record = records_[key.query];
  if (record.usual_steps == 0) return 0;
  const Slot& slot = SlotOf(key);
  const bool is_hit = slot.key == key;
  record.gain += is_hit ? int64_t{record.usual_steps} : -1;
  return is_hit ? slot.result : 0;
}

void QueryTable::Add(const Key& key, TermId result, uint64_t steps) {
  if (additions_++ >= slots_.size() / 2 && slots_.size() < kMostSlots) {
    for (const Slot& slot :
         std::exchange(slots_, std::vector<Slot>(std::max(kFewestSlots, 4 * slots_.size())))) {
      if (slot.result != 0) SlotOf(slot.key) = slot;
    }
  }
  records_[key.query].usual_steps =
      static_cast<uint32_t>(std::clamp<uint64_t>(steps, 1, kMostLoss));
  SlotOf(key) = {key, result};
}

}  // namespace refsynth

#include "engine/term/heap.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>

#include "engine/term/error.h"
#include "engine/term/supervisor.h"

namespace refsynth {
namespace {

// The top bit of an address stays free to tell library declarations from source tokens.
constexpr uint64_t kMaxHeapWords = uint64_t{1} << 31;
constexpr uint64_t kMinHeapWords = uint64_t{1} << 14;
constexpr uint64_t kMappedHeapWords = uint64_t{1} << 20;

void CountRaw(const Budget& budget, int64_t words) {
  if (budget.supervisor() == nullptr) return;
  budget.supervisor()->CountRawMemory(words * static_cast<int64_t>(sizeof(uint32_t)));
}

}  // namespace

Heap::Heap(std::span<const uint32_t> prefix, Budget& budget) : budget_(budget) {
  Allocate(std::max<uint32_t>(1, static_cast<uint32_t>(prefix.size())));
  words_[0] = 0;
  std::copy(prefix.begin(), prefix.end(), words_);
}

Heap::~Heap() {
  if (is_mapped_) {
    munmap(words_, kMaxHeapWords * sizeof(uint32_t));
  } else {
    std::free(words_);
  }
  budget_.Free(size_t{capacity_} * sizeof(uint32_t));
  CountRaw(budget_, -int64_t{capacity_});
}

[[gnu::noinline]] void Heap::Grow(uint32_t count) {
  const uint64_t needed = uint64_t{top_} + count;
  const uint64_t capacity = std::min(kMaxHeapWords, std::max(needed + needed / 4, kMinHeapWords));
  const size_t added = (capacity - capacity_) * sizeof(uint32_t);
  budget_.Allocate(added);
  CountRaw(budget_, static_cast<int64_t>(capacity - capacity_));
  if (!is_mapped_ && capacity >= kMappedHeapWords) MoveToMapping();
  void* words = needed > capacity ? nullptr
                : is_mapped_      ? words_
                                  : std::realloc(words_, capacity * sizeof(uint32_t));
  if (words == nullptr) {
    budget_.Free(added);
    throw Error(ErrorKind::kMemoryLimit, "the job needs more memory than the solver can get");
  }
  words_ = static_cast<uint32_t*>(words);
  capacity_ = static_cast<uint32_t>(capacity);
}

// A large heap reserves all the addresses that it could need, so that it never moves again and can
// have huge pages. Where the system refuses that, it goes on growing by realloc.
void Heap::MoveToMapping() {
  constexpr size_t kBytes = kMaxHeapWords * sizeof(uint32_t);
  void* mapping = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) return;
  madvise(mapping, kBytes, MADV_HUGEPAGE);
  std::copy_n(words_, top_, static_cast<uint32_t*>(mapping));
  std::free(words_);
  words_ = static_cast<uint32_t*>(mapping);
  is_mapped_ = true;
}

// Not inline, since checking a program sets many words and trails none.
[[gnu::noinline]] void Heap::Trail(Address address) {
  trail_.push_back({address, words_[address]});
}

void HeapMap::Put(uint32_t key, uint32_t value) {
  if (heap_[root_] == 0 || heap_[heap_[root_] + kCount] * 2 > heap_[heap_[root_] + kMask]) {
    Enlarge();
  }
  const Address table = heap_[root_];
  const Address slot = Slot(table, key);
  if (heap_[slot + 1] == 0) {
    heap_.Set(table + kCount, heap_[table + kCount] + 1);
    heap_.Set(slot, key);
  }
  heap_.Set(slot + 1, value);
}

void HeapMap::Enlarge() {
  const Address old = heap_[root_];
  const uint32_t old_size = old == 0 ? 0 : heap_[old + kMask] + 1;
  const uint32_t size = std::max<uint32_t>(8, old_size * 2);
  const Address table = heap_.Allocate(kSlots + 2 * size);
  heap_.SetUntrailed(table + kMask, size - 1);
  heap_.SetUntrailed(table + kCount, old == 0 ? 0 : heap_[old + kCount]);
  for (uint32_t word = 0; word < 2 * size; ++word) heap_.SetUntrailed(table + kSlots + word, 0);
  for (Address from = old + kSlots; from < old + kSlots + 2 * old_size; from += 2) {
    if (heap_[from + 1] == 0) continue;
    const Address slot = Slot(table, heap_[from]);
    heap_.SetUntrailed(slot, heap_[from]);
    heap_.SetUntrailed(slot + 1, heap_[from + 1]);
  }
  heap_.Set(root_, table);
}

}  // namespace refsynth

#ifndef REFSYNTH_ENGINE_TERM_HEAP_H_
#define REFSYNTH_ENGINE_TERM_HEAP_H_

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "engine/term/budget.h"

namespace refsynth {

// The index of a word in a Heap. 0 is no address. Younger records have higher addresses.
using Address = uint32_t;

// One array of words that holds all of a solver's lasting state: terms, scopes, indexes and waiting
// constraints. Each overwritten word is recorded on a trail, so Undo can restore all of that state,
// in time proportional to what changed. Repeating the same work after Undo gives the same
// addresses.
class Heap {
 public:
  struct Mark {
    Address top = 0;
    size_t trail = 0;
    Address guarded = 0;
  };

  // Starts as a copy of `prefix`, whose first word is unused.
  Heap(std::span<const uint32_t> prefix, Budget& budget);
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;
  ~Heap();

  uint32_t operator[](Address address) const { return words_[address]; }
  Address top() const { return top_; }
  std::span<const uint32_t> words() const { return {words_, top_}; }

  // The new words are uninitialized.
  Address Allocate(uint32_t count) {
    if (count > capacity_ - top_) [[unlikely]]
      Grow(count);
    top_ += count;
    return top_ - count;
  }
  Address Add(std::initializer_list<uint32_t> words) {
    const Address record = Allocate(static_cast<uint32_t>(words.size()));
    uint32_t* out = words_ + record;
    for (const uint32_t word : words) *out++ = word;
    return record;
  }

  void Set(Address address, uint32_t value) {
    if (address < guarded_) Trail(address);
    words_[address] = value;
  }
  // For a word allocated since the last mark, or one that the caller restores by itself.
  void SetUntrailed(Address address, uint32_t value) { words_[address] = value; }

  // Marks nest. Undo also drops the mark and all later ones.
  Mark NewMark() {
    const Mark mark{top_, trail_.size(), guarded_};
    guarded_ = top_;
    return mark;
  }
  bool has_mark() const { return guarded_ != 0; }
  void Undo(const Mark& mark) {
    for (; trail_.size() > mark.trail; trail_.pop_back()) {
      words_[trail_.back().address] = trail_.back().value;
    }
    top_ = mark.top;
    guarded_ = mark.guarded;
  }

 private:
  struct Overwritten {
    Address address;
    uint32_t value;
  };

  void Grow(uint32_t count);
  void MoveToMapping();
  void Trail(Address address);

  Budget& budget_;
  uint32_t* words_ = nullptr;
  Address top_ = 0;
  uint32_t capacity_ = 0;
  bool is_mapped_ = false;
  // Words from here on are younger than the last mark, so undoing discards them anyway.
  Address guarded_ = 0;
  std::vector<Overwritten> trail_;
};

// A hash map from words to nonzero words that lives in a Heap, and so is undone with it. `root` is
// the address of a word that the map owns, at first 0.
class HeapMap {
 public:
  HeapMap(Heap& heap, Address root) : heap_(heap), root_(root) {}

  // 0 if the key is absent.
  uint32_t Get(uint32_t key) const {
    const Address table = heap_[root_];
    return table == 0 ? 0 : heap_[Slot(table, key) + 1];
  }
  void Put(uint32_t key, uint32_t value);

 private:
  enum Field : uint32_t { kMask, kCount, kSlots };

  Address Slot(Address table, uint32_t key) const {
    const uint32_t mask = heap_[table + kMask];
    for (uint32_t at = (key * uint64_t{0x9E3779B97F4A7C15}) >> 32;; ++at) {
      const Address slot = table + kSlots + 2 * (at & mask);
      if (heap_[slot + 1] == 0 || heap_[slot] == key) return slot;
    }
  }
  void Enlarge();

  Heap& heap_;
  Address root_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_HEAP_H_

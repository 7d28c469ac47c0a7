#ifndef REFSYNTH_SERVICE_CACHE_LRU_H_
#define REFSYNTH_SERVICE_CACHE_LRU_H_

#include <cstddef>
#include <list>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace refsynth::service {

// Keeps the most recently used values up to a total weight; 0 is no limit. Not thread-safe.
template <typename Value>
class Lru {
 public:
  explicit Lru(size_t capacity) : capacity_(capacity) {}

  // Null if absent. Valid until the next Insert or Erase.
  const Value* Find(const std::string& key) {
    const auto found = index_.find(key);
    if (found == index_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return &found->second->value;
  }

  // `key` must be absent. Gives the values that made room, so that the caller can destroy them
  // outside its lock.
  std::vector<Value> Insert(const std::string& key, Value value, size_t weight) {
    std::vector<Value> evicted;
    if (capacity_ != 0 && weight > capacity_) return evicted;
    entries_.push_front({key, std::move(value), weight});
    index_[key] = entries_.begin();
    weight_ += weight;
    while (capacity_ != 0 && weight_ > capacity_) evicted.push_back(Erase(entries_.back().key));
    return evicted;
  }

  // `key` must be present.
  Value Erase(const std::string& key) {
    const auto entry = index_.extract(key).mapped();
    Value value = std::move(entry->value);
    weight_ -= entry->weight;
    entries_.erase(entry);
    return value;
  }

 private:
  struct Entry {
    std::string key;
    Value value;
    size_t weight;
  };

  size_t capacity_;
  size_t weight_ = 0;
  // The most recently used first.
  std::list<Entry> entries_;
  std::map<std::string, typename std::list<Entry>::iterator> index_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CACHE_LRU_H_

#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_PARALLEL_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_PARALLEL_H_

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <future>
#include <thread>
#include <vector>

namespace refsynth::languages::java {

// Calls `work` with each index below `count`, on all processors. Throws what it throws.
inline void ForEachInParallel(size_t count, const std::function<void(size_t)>& work) {
  std::atomic<size_t> next = 0;
  const auto run = [&] {
    for (size_t index = next++; index < count; index = next++) work(index);
  };
  std::vector<std::future<void>> helpers;
  while (helpers.size() + 1 < std::min<size_t>(count, std::thread::hardware_concurrency())) {
    helpers.push_back(std::async(std::launch::async, run));
  }
  run();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_PARALLEL_H_

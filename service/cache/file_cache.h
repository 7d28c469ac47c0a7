#ifndef REFSYNTH_SERVICE_CACHE_FILE_CACHE_H_
#define REFSYNTH_SERVICE_CACHE_FILE_CACHE_H_

#include <memory>
#include <mutex>
#include <string>

#include "engine/term/budget.h"
#include "refsynth/v1/program.pb.h"
#include "service/cache/lru.h"
#include "service/observe/metrics.h"

namespace refsynth::service {

// Source files by digest. Each caller sees only its own, so that none can learn of another's code.
// Thread-safe.
class FileCache {
 public:
  FileCache(size_t bytes, Metrics& metrics) : metrics_(metrics), sources_(bytes) {}

  // Puts a source in place of each digest, and keeps the others if the program asks for that.
  // Throws Failure if a digest is not cached.
  void Complete(const std::string& caller, v1::Program& program, const Budget& budget);

 private:
  using Source = std::shared_ptr<const std::string>;

  Source Find(const std::string& key);
  void Keep(const std::string& key, const std::string& source);

  Metrics& metrics_;
  std::mutex mutex_;
  Lru<Source> sources_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CACHE_FILE_CACHE_H_

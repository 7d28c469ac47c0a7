#ifndef REFSYNTH_SERVICE_CACHE_LIBRARY_CACHE_H_
#define REFSYNTH_SERVICE_CACHE_LIBRARY_CACHE_H_

#include <memory>
#include <mutex>
#include <string>

#include "engine/graph/library.h"
#include "engine/term/budget.h"
#include "refsynth/v1/program.pb.h"
#include "service/cache/lru.h"
#include "service/cache/once_cache.h"
#include "service/observe/metrics.h"
#include "service/packs/pack.h"

namespace refsynth::service {

// Class path APIs by digest, and the libraries that were opened from them. Thread-safe.
class LibraryCache {
 public:
  LibraryCache(size_t api_bytes, Metrics& metrics);

  // Null for a language without libraries. Takes the APIs' contents out of `program`. Module
  // `i` has the root `RootOf(i)`. Throws Failure for a digest that is not cached or a module's API
  // that is not there, and what the pack's plugin throws.
  std::shared_ptr<const Library> Open(const Pack& pack, v1::Program& program, const Budget& budget);

 private:
  using Api = std::shared_ptr<const std::string>;

  Api Find(const std::string& digest);
  Api Store(const std::string& digest, std::string content);

  Metrics& metrics_;
  OnceCache<std::shared_ptr<const Library>> libraries_;
  std::mutex mutex_;
  Lru<Api> apis_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CACHE_LIBRARY_CACHE_H_

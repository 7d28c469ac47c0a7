#ifndef REFSYNTH_SERVICE_CACHE_SPEC_CACHE_H_
#define REFSYNTH_SERVICE_CACHE_SPEC_CACHE_H_

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "engine/refactor/language.h"
#include "engine/term/budget.h"
#include "service/cache/once_cache.h"
#include "service/packs/pack.h"

namespace refsynth::service {

// The packs by ID, and their compiled specs by digest. Requests are answered from memory: only
// Refresh reads files. Thread-safe.
class SpecCache {
 public:
  using Catalog = std::map<std::string, std::shared_ptr<const Pack>>;
  // A spec that does not compile is remembered too.
  struct Compiled {
    std::shared_ptr<const Language> language;
    std::string error;
  };
  using Ticket = OnceCache<Compiled>::Ticket;

  // Throws Error(kBadInput) if one of `roots` is no folder.
  SpecCache(std::vector<std::string> roots, size_t entries);

  // Reads the folders again, and gives the packs that are new or changed. Jobs keep what they have.
  std::vector<std::shared_ptr<const Pack>> Refresh();

  std::shared_ptr<const Catalog> catalog() const;
  // `spec` is "ID" or "ID@DIGEST". Throws Failure unless that is a readable pack.
  std::shared_ptr<const Pack> Find(const std::string& spec) const;

  Ticket StartCompiling(const std::shared_ptr<const Pack>& pack);
  // Throws Failure if the spec does not compile.
  std::shared_ptr<const Language> Await(const Ticket& ticket, const Budget& budget);

 private:
  const std::vector<std::string> roots_;
  Catalog builtin_;
  OnceCache<Compiled> compiled_;

  mutable std::mutex mutex_;
  std::shared_ptr<const Catalog> catalog_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CACHE_SPEC_CACHE_H_

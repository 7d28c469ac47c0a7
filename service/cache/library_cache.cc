#include "service/cache/library_cache.h"

#include <vector>

#include "service/failure.h"
#include "service/packs/digest.h"

namespace refsynth::service {
namespace {

// Each holds on to its APIs, and to what jobs have read from them.
constexpr size_t kOpenLibraries = 8;
// What an entry weighs beside its content, so that tiny APIs are bounded too.
constexpr size_t kApiEntryBytes = 512;

}  // namespace

LibraryCache::LibraryCache(size_t api_bytes, Metrics& metrics)
    : metrics_(metrics), libraries_(kOpenLibraries), apis_(api_bytes) {}

std::shared_ptr<const Library> LibraryCache::Open(const Pack& pack, v1::Program& program,
                                                  const Budget& budget) {
  if (pack.plugin == nullptr || !pack.plugin->open_library) {
    if (program.apis().empty()) return nullptr;
    throw Failure(v1::ERROR_KIND_BAD_INPUT, "the spec `" + pack.id + "` takes no class path");
  }
  std::string key = std::string(pack.front_end->name) + std::to_string(pack.plugin->version);
  std::vector<Api> apis;
  for (v1::LibraryApi& api : *program.mutable_apis()) {
    budget.Poll();
    if (api.form_case() == v1::LibraryApi::FORM_NOT_SET) {
      throw Failure(v1::ERROR_KIND_BAD_INPUT, "an API has neither `content` nor `digest`");
    }
    const std::string digest =
        api.has_content() ? Sha256(api.content(), [&] { budget.Poll(); }) : api.digest();
    apis.push_back(api.has_content() ? Store(digest, std::move(*api.mutable_content()))
                                     : Find(digest));
    key += digest;
  }
  const auto ticket = libraries_.Request(key, [&plugin = *pack.plugin, apis] {
    // Other jobs may wait for the same library, so no one job's budget may stop this.
    return plugin.open_library(apis, Budget());
  });
  metrics_.CountLookup(Metrics::Cache::kLibrary, ticket.was_cached);
  return libraries_.Await(ticket, budget);
}

LibraryCache::Api LibraryCache::Find(const std::string& digest) {
  const std::lock_guard lock(mutex_);
  const Api* api = apis_.Find(digest);
  metrics_.CountLookup(Metrics::Cache::kApi, api != nullptr);
  if (api != nullptr) return *api;
  throw Failure(v1::ERROR_KIND_API_NOT_CACHED,
                "send the content of every API: this server holds none with the digest " + digest);
}

LibraryCache::Api LibraryCache::Store(const std::string& digest, std::string content) {
  const std::lock_guard lock(mutex_);
  if (const Api* api = apis_.Find(digest)) return *api;
  Api api = std::make_shared<const std::string>(std::move(content));
  apis_.Insert(digest, api, api->size() + kApiEntryBytes);
  return api;
}

}  // namespace refsynth::service

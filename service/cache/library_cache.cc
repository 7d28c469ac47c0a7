#include "service/cache/library_cache.h"

#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "service/failure.h"
#include "service/packs/digest.h"

namespace refsynth::service {
namespace {

// Each holds on to its APIs, and to what jobs have read from them.
constexpr size_t kOpenLibraries = 8;
// What an entry weighs beside its content, so that tiny APIs are bounded too.
constexpr size_t kApiEntryBytes = 512;

std::vector<std::vector<uint32_t>> ClassPathsOf(const v1::Program& program, const Budget& budget) {
  std::vector<std::vector<uint32_t>> class_paths;
  for (const v1::Module& module : program.modules()) {
    budget.Poll();
    for (const uint32_t api : module.apis()) {
      if (api < static_cast<uint32_t>(program.apis_size())) continue;
      throw Failure(v1::ERROR_KIND_BAD_INPUT,
                    absl::StrCat("the module `", module.name(), "` uses API ", api,
                                 ", but the program has ", program.apis_size()));
    }
    class_paths.emplace_back(module.apis().begin(), module.apis().end());
  }
  return class_paths;
}

}  // namespace

LibraryCache::LibraryCache(size_t api_bytes, Metrics& metrics)
    : metrics_(metrics), libraries_(kOpenLibraries), apis_(api_bytes) {}

std::shared_ptr<const Library> LibraryCache::Open(const Pack& pack, v1::Program& program,
                                                  const Budget& budget) {
  languages::ReceivedLibraries received{.class_paths = ClassPathsOf(program, budget)};
  if (pack.plugin == nullptr || !pack.plugin->open_library) {
    if (program.apis().empty()) return nullptr;
    throw Failure(v1::ERROR_KIND_BAD_INPUT, "the spec `" + pack.id + "` takes no class path");
  }
  std::string key = std::string(pack.front_end->name) + std::to_string(pack.plugin->version);
  for (v1::LibraryApi& api : *program.mutable_apis()) {
    budget.Poll();
    if (api.form_case() == v1::LibraryApi::FORM_NOT_SET) {
      throw Failure(v1::ERROR_KIND_BAD_INPUT, "an API has neither `content` nor `digest`");
    }
    const std::string digest =
        api.has_content() ? Sha256(api.content(), [&] { budget.Poll(); }) : api.digest();
    received.apis.push_back(api.has_content() ? Store(digest, std::move(*api.mutable_content()))
                                              : Find(digest));
    key += digest;
  }
  for (const std::vector<uint32_t>& class_path : received.class_paths) {
    absl::StrAppend(&key, ";", absl::StrJoin(class_path, ","));
  }
  const auto ticket =
      libraries_.Request(key, [&plugin = *pack.plugin, received = std::move(received)] {
        // Other jobs may wait for the same library, so no one job's budget may stop this.
        return plugin.open_library(received, Budget());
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

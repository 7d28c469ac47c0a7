#include "languages/java/library/extraction.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "engine/term/error.h"
#include "languages/java/library/api_cache.h"
#include "languages/java/library/class_path_entry.h"
#include "languages/java/library/installed_jdk.h"
#include "languages/java/library/jdk_home.h"
#include "languages/java/library/manifest.h"
#include "languages/java/library/parallel.h"
#include "languages/java/library/platform_api.h"

namespace refsynth::languages::java {
namespace {

// Nothing, with the cause, if the user asked for no JDK and the machine offers none.
std::optional<InstalledJdk> JdkIfAny(const LibraryChoice& choice, std::string& cause) {
  try {
    return OpenInstalledJdk(FindJdkHome(choice.jdk), choice.release);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kUnavailable || IsJdkNamed(choice.jdk) || choice.release != 0)
      throw;
    cause = error.what();
    return std::nullopt;
  }
}

std::string CachedPlatformApi(const InstalledJdk& jdk, ApiCache& cache) {
  const ApiCache::Key key = ApiCache::KeyOf("platform", jdk.files, jdk.release);
  if (std::optional<std::string> api = cache.Load(key)) return std::move(*api);
  std::string api = WritePlatformApi(*jdk.classes);
  cache.Store(key, api);
  return api;
}

// A folder's time does not tell whether its classes changed. An archive with junk is not kept
// either, as the fault may have been that of one reading.
ClassPathEntry CachedEntry(const std::string& path, uint32_t release, ApiCache& cache) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return ExtractEntry(path, release);
  const ApiCache::Key key =
      ApiCache::KeyOf(path.ends_with(".jmod") ? "jmod" : "jar", {path}, release);
  // The API, and then the manifest's one line.
  if (std::optional<std::string> kept = cache.Load(key); kept && kept->rfind('\n') != kept->npos) {
    std::string further = kept->substr(kept->rfind('\n') + 1);
    kept->resize(kept->size() - further.size() - 1);
    return {std::move(*kept), std::move(further)};
  }
  ClassPathEntry entry = ExtractEntry(path, release);
  if (entry.junk.empty()) cache.Store(key, entry.api + '\n' + entry.further);
  return entry;
}

// Reads each archive and folder once, however many class paths and manifests name it.
class ClassPathReader {
 public:
  explicit ClassPathReader(Libraries& out) : out_(out) {}

  void Read(const std::vector<std::vector<std::string>>& class_paths, uint32_t release,
            ApiCache& cache) {
    std::vector<std::vector<Place*>> named;
    for (const std::vector<std::string>& items : class_paths) {
      std::vector<Place*>& places = named.emplace_back();
      for (const std::string& item : items) {
        const std::vector<Place*>& more = PlacesOf(item);
        places.insert(places.end(), more.begin(), more.end());
      }
    }
    // Each round reads what the manifests of the one before name.
    for (size_t start = 0, end = 0; (end = places_.size()) > start; start = end) {
      ForEachInParallel(end - start,
                        [&](size_t index) { Extract(places_[start + index], release, cache); });
      for (size_t index = start; index < end; ++index) Settle(places_[index], start == 0);
    }
    for (const std::vector<Place*>& places : named) out_.class_paths.push_back(InOrder(places));
  }

 private:
  struct Place {
    std::string path;
    // Without one, the fault says why.
    std::optional<ClassPathEntry> entry;
    std::string fault;
    std::optional<uint32_t> api;
    std::vector<Place*> further;
  };

  Place* PlaceAt(const std::string& path) {
    std::error_code absent;
    const std::string real = std::filesystem::canonical(path, absent);
    Place*& place = by_real_path_[absent ? path : real];
    if (place == nullptr) place = &places_.emplace_back(Place{path});
    return place;
  }

  const std::vector<Place*>& PlacesOf(const std::string& item) {
    const auto [found, is_new] = by_item_.try_emplace(item);
    if (!is_new) return found->second;
    for (const std::string& path : Expand(item)) found->second.push_back(PlaceAt(path));
    return found->second;
  }

  std::vector<std::string> Expand(const std::filesystem::path& item) {
    if (item.filename() != "*") return {item};
    std::error_code error;
    std::vector<std::string> archives;
    for (std::filesystem::directory_iterator
             at(item.has_parent_path() ? item.parent_path() : ".", error),
         end;
         at != end; at.increment(error)) {
      const std::filesystem::path ending = at->path().extension();
      if (ending == ".jar" || ending == ".JAR") archives.push_back(at->path());
    }
    if (error) Warn("cannot read " + item.string() + ": " + error.message());
    std::ranges::sort(archives);
    return archives;
  }

  static void Extract(Place& place, uint32_t release, ApiCache& cache) {
    try {
      place.entry = CachedEntry(place.path, release, cache);
      place.fault = place.entry->junk;
    } catch (const Error& error) {
      place.fault = error.what();
    }
  }

  // Many published jars name neighbours that they had where they were built, which no user can
  // mend.
  void Settle(Place& place, bool is_named_by_user) {
    std::error_code absent;
    if (!place.fault.empty() && (is_named_by_user || std::filesystem::exists(place.path, absent))) {
      Warn(place.fault);
    }
    if (!place.entry) return;
    for (const std::string& path : FilesOfClassPath(place.entry->further, place.path)) {
      place.further.push_back(PlaceAt(path));
    }
  }

  // What a manifest names comes directly after its jar. The APIs get that order too, as it is all
  // that a program without modules has.
  std::vector<uint32_t> InOrder(const std::vector<Place*>& named) {
    std::vector<uint32_t> apis;
    std::set<const Place*> seen;
    for (std::vector<Place*> pending(named.rbegin(), named.rend()); !pending.empty();) {
      Place* const place = pending.back();
      pending.pop_back();
      if (!place->entry || !seen.insert(place).second) continue;
      if (!place->api) {
        place->api = static_cast<uint32_t>(out_.apis.size());
        out_.apis.push_back(std::move(place->entry->api));
      }
      apis.push_back(*place->api);
      pending.insert(pending.end(), place->further.rbegin(), place->further.rend());
    }
    return apis;
  }

  void Warn(const std::string& fault) {
    out_.warnings.push_back("left out of the class path: " + fault);
  }

  Libraries& out_;
  std::deque<Place> places_;
  std::map<std::string, Place*> by_real_path_;
  std::map<std::string, std::vector<Place*>> by_item_;
};

}  // namespace

Libraries ReadLibraries(const LibraryChoice& choice) {
  Libraries libraries;
  ApiCache cache;
  std::string cause;
  const std::optional<InstalledJdk> jdk = JdkIfAny(choice, cause);
  if (jdk) {
    libraries.apis.push_back(choice.is_remote ? CachedPlatformApi(*jdk, cache)
                                              : LendPlatform(jdk->classes));
  } else if (choice.is_remote) {
    libraries.warnings.push_back("the server's JDK counts, as none was found here: " + cause);
  } else {
    throw Error(ErrorKind::kUnavailable, cause);
  }
  ClassPathReader(libraries).Read(choice.class_paths, jdk ? jdk->release : 0, cache);
  cache.Trim();
  return libraries;
}

std::string ExtractOneApi(const std::optional<std::string>& path, const LibraryChoice& choice,
                          std::vector<std::string>& warnings) {
  if (!path) {
    return WritePlatformApi(*OpenInstalledJdk(FindJdkHome(choice.jdk), choice.release).classes);
  }
  // One entry needs no JDK, so none is looked for unless it is chosen.
  uint32_t release = choice.release;
  if (!choice.jdk.empty()) release = OpenInstalledJdk(FindJdkHome(choice.jdk), release).release;
  ClassPathEntry entry = ExtractEntry(*path, release);
  if (!entry.junk.empty()) warnings.push_back("left out of the API: " + entry.junk);
  return std::move(entry.api);
}

}  // namespace refsynth::languages::java

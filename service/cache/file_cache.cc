#include "service/cache/file_cache.h"

#include "absl/strings/str_cat.h"
#include "service/failure.h"
#include "service/packs/digest.h"

namespace refsynth::service {

void FileCache::Complete(const std::string& caller, v1::Program& program, const Budget& budget) {
  // Clients take 8 KiB of metadata.
  constexpr int kMostListed = 24'000;
  std::string needed((program.files_size() + 7) / 8, '\0');
  size_t misses = 0;
  size_t hits = 0;
  for (int index = 0; index < program.files_size(); ++index) {
    budget.Poll();
    v1::File& file = *program.mutable_files(index);
    if (file.has_source() && program.keep_files()) {
      Keep(Sha256(file.source(), [&] { budget.Poll(); }) + " " + caller, file.source());
    } else if (const Source source =
                   file.has_digest() ? Find(file.digest() + " " + caller) : nullptr) {
      file.set_source(*source);
      ++hits;
    } else if (file.has_digest()) {
      needed[index / 8] = static_cast<char>(needed[index / 8] | 1 << index % 8);
      ++misses;
    }
  }
  if (hits + misses != 0) metrics_.CountLookup(Metrics::Cache::kFile, misses == 0);
  if (misses == 0) return;
  Failure failure(v1::ERROR_KIND_FILES_NOT_CACHED,
                  absl::StrCat("this server lacks ", misses, " of the files; send their sources"));
  if (program.files_size() <= kMostListed) failure.set_needed_files(needed);
  throw Failure(failure);
}

FileCache::Source FileCache::Find(const std::string& key) {
  const std::lock_guard lock(mutex_);
  const Source* source = sources_.Find(key);
  return source == nullptr ? nullptr : *source;
}

void FileCache::Keep(const std::string& key, const std::string& source) {
  constexpr size_t kEntryBytes = 512;
  if (Find(key) != nullptr) return;
  Source copy = std::make_shared<const std::string>(source);
  const std::lock_guard lock(mutex_);
  if (sources_.Find(key) == nullptr)
    sources_.Insert(key, std::move(copy), source.size() + kEntryBytes);
}

}  // namespace refsynth::service

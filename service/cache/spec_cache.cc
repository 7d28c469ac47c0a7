#include "service/cache/spec_cache.h"

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/term/error.h"
#include "service/convert/text.h"
#include "service/failure.h"

namespace refsynth::service {
namespace {

constexpr size_t kShortestDigest = 8;
constexpr size_t kQuotedSpecBytes = 200;

// The packs below `roots`. One whose manifest gives no ID goes to `nameless`.
SpecCache::Catalog ReadFolders(const std::vector<std::string>& roots, std::vector<Pack>& nameless) {
  SpecCache::Catalog packs;
  for (const std::string& root : roots) {
    for (const std::string& folder : FindPackFolders(root)) {
      Pack pack = ReadPackFolder(folder);
      if (pack.id.empty()) {
        nameless.push_back(std::move(pack));
        continue;
      }
      std::shared_ptr<const Pack>& place = packs[pack.id];
      if (place != nullptr && (place->digest != pack.digest || !place->error.empty())) {
        pack.error =
            absl::StrCat("the packs in ", place->folder, " and ", pack.folder, " have the same ID");
      }
      place = std::make_shared<const Pack>(std::move(pack));
    }
  }
  return packs;
}

}  // namespace

SpecCache::SpecCache(std::vector<std::string> roots, size_t entries)
    : roots_(std::move(roots)), compiled_(entries), catalog_(std::make_shared<Catalog>()) {
  for (const std::string& root : roots_) {
    std::error_code error;
    if (!std::filesystem::is_directory(root, error)) {
      throw Error(ErrorKind::kBadInput, "--specs " + root + " is no folder");
    }
  }
  for (const languages::BuiltinPack& builtin : languages::BuiltinPacks()) {
    auto pack = std::make_shared<const Pack>(ReadBuiltinPack(builtin.name));
    builtin_[pack->id] = pack;
  }
  Refresh();
}

std::vector<std::shared_ptr<const Pack>> SpecCache::Refresh() {
  std::vector<Pack> nameless;
  Catalog packs = ReadFolders(roots_, nameless);
  // Neither of these replaces an entry: a folder hides a built-in pack, and a guess hides nothing.
  packs.insert(builtin_.begin(), builtin_.end());
  for (Pack& pack : nameless) {
    pack.id = ValidUtf8(std::filesystem::path(pack.folder).filename().string());
    const std::string id = pack.id;
    packs.emplace(id, std::make_shared<const Pack>(std::move(pack)));
  }

  const std::shared_ptr<const Catalog> before = catalog();
  std::vector<std::shared_ptr<const Pack>> changed;
  for (const auto& [id, pack] : packs) {
    const auto old = before->find(id);
    if (old == before->end() || old->second->digest != pack->digest ||
        old->second->error != pack->error) {
      changed.push_back(pack);
    }
  }
  const std::lock_guard lock(mutex_);
  catalog_ = std::make_shared<const Catalog>(std::move(packs));
  return changed;
}

std::shared_ptr<const SpecCache::Catalog> SpecCache::catalog() const {
  const std::lock_guard lock(mutex_);
  return catalog_;
}

std::shared_ptr<const Pack> SpecCache::Find(const std::string& spec) const {
  const std::shared_ptr<const Catalog> packs = catalog();
  const size_t at = spec.find('@');
  const std::string id = spec.substr(0, at);
  const auto found = packs->find(id);
  if (found == packs->end()) {
    const auto append_id = [](std::string* out, const auto& entry) { *out += entry.first; };
    throw Failure(v1::ERROR_KIND_UNKNOWN_SPEC,
                  absl::StrCat("there is no spec `", Abbreviate(id, kQuotedSpecBytes),
                               "`; the specs are ", absl::StrJoin(*packs, ", ", append_id)));
  }
  const Pack& pack = *found->second;
  if (!pack.error.empty()) throw Failure(v1::ERROR_KIND_BAD_SPEC, pack.error);
  if (at == std::string::npos) return found->second;

  const std::string digest = spec.substr(at + 1);
  if (digest.size() < kShortestDigest) {
    throw Failure(v1::ERROR_KIND_BAD_INPUT,
                  absl::StrCat("a spec's digest needs at least ", kShortestDigest, " digits"));
  }
  if (!pack.digest.starts_with(digest)) {
    throw Failure(v1::ERROR_KIND_DIGEST_MISMATCH,
                  absl::StrCat("the spec `", id, "` has the digest ", pack.digest, ", not ",
                               Abbreviate(digest, kQuotedSpecBytes)));
  }
  return found->second;
}

SpecCache::Ticket SpecCache::StartCompiling(const std::shared_ptr<const Pack>& pack) {
  // A built-in pack has a front end that a copy of its folder lacks.
  std::string key = pack->digest;
  if (pack->front_end != nullptr) key += pack->front_end->name;
  return compiled_.Request(key, [pack]() -> Compiled {
    try {
      return {CompilePack(*pack), ""};
    } catch (const Error& error) {
      return {nullptr, error.what()};
    }
  });
}

std::shared_ptr<const Language> SpecCache::Await(const Ticket& ticket, const Budget& budget) {
  Compiled compiled = compiled_.Await(ticket, budget);
  if (compiled.language == nullptr) throw Failure(v1::ERROR_KIND_BAD_SPEC, compiled.error);
  return std::move(compiled.language);
}

}  // namespace refsynth::service

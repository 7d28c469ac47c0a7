#include "languages/java/project/resources.h"

#include <algorithm>
#include <optional>
#include <set>

#include "languages/java/project/outline.h"

namespace refsynth::languages::java {
namespace {

std::string AsFolders(std::string package) {
  std::ranges::replace(package, '.', '/');
  return package;
}

// A class's own entry comes first, since it may have left a package that is renamed too.
std::optional<std::string> NewBinaryName(const std::vector<QualifiedRenaming>& renamed,
                                         const std::string& name) {
  const QualifiedRenaming* best = nullptr;
  for (const QualifiedRenaming& entry : renamed) {
    const bool fits = entry.is_package ? name.find('.') != std::string::npos &&
                                             name.substr(0, name.rfind('.')) == entry.from
                                       : name == entry.from || name.starts_with(entry.from + "$");
    if (fits && (best == nullptr || entry.from.size() > best->from.size())) best = &entry;
  }
  if (best == nullptr) return std::nullopt;
  return best->to + name.substr(best->from.size());
}

ResourceChange FollowServices(const ResourceInquiry& inquiry, size_t resource) {
  const std::filesystem::path path = inquiry.resources[resource];
  ResourceChange change{resource};
  if (const auto service = NewBinaryName(inquiry.renamed, path.filename())) {
    change.new_path = path.parent_path() / *service;
  }
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  const std::string bytes = inquiry.read(path);
  size_t at = bytes.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  while ((at = bytes.find_first_not_of(" \t\r\n", at)) != std::string::npos) {
    const size_t end = std::min(bytes.find_first_of(" \t\r\n#", at), bytes.size());
    if (const auto provider = NewBinaryName(inquiry.renamed, bytes.substr(at, end - at))) {
      change.replacements[{static_cast<uint32_t>(at), static_cast<uint32_t>(end)}] = *provider;
    }
    at = bytes.find_first_of("\r\n", end);
  }
  return change;
}

class PackageFolders {
 public:
  explicit PackageFolders(const ResourceInquiry& inquiry) : inquiry_(inquiry) {
    for (const SourceText& source : inquiry.sources) {
      const std::string folders = AsFolders(PackageOf(source.text));
      const std::string parent = std::filesystem::path(source.path).parent_path();
      if (folders.empty() || !parent.ends_with("/" + folders)) continue;
      packages_.emplace(folders, folders);
      roots_.insert(parent.substr(0, parent.size() - folders.size()));
    }
    for (const auto& [from, to, is_package] : inquiry.renamed) {
      const auto found = packages_.find(AsFolders(from));
      if (is_package && found != packages_.end()) found->second = AsFolders(to);
    }
  }

  // A file belongs to the innermost package whose folder holds it. Empty if it stays.
  std::string NewPath(const std::string& path) const {
    const size_t start = RootLength(path);
    if (start == 0) return "";
    for (size_t end = path.rfind('/'); end > start; end = path.rfind('/', end - 1)) {
      const auto package = packages_.find(path.substr(start, end - start));
      if (package == packages_.end()) continue;
      if (package->first == package->second || IsNamedInFull(path.substr(start))) return "";
      return path.substr(0, start) + package->second + path.substr(end);
    }
    return "";
  }

 private:
  size_t RootLength(const std::string& path) const {
    for (size_t end = path.rfind('/'); end > 0; end = path.rfind('/', end - 1)) {
      if (roots_.contains(path.substr(0, end + 1))) return end + 1;
    }
    constexpr std::string_view kResourceRoot = "/resources/";
    const size_t source_sets = path.rfind("/src/");
    const size_t at = path.find(kResourceRoot, source_sets == std::string::npos ? 0 : source_sets);
    return at == std::string::npos ? 0 : at + kResourceRoot.size();
  }

  // As `"/shop/logo.png"`, as `"shop/" + name`, or as the bundle `"shop.messages"`.
  bool IsNamedInFull(const std::string& inner) const {
    const std::string folder = inner.substr(0, inner.rfind('/') + 1);
    const std::string stem = inner.substr(0, inner.find_first_of("._", folder.size()));
    std::string bundle = stem;
    std::ranges::replace(bundle, '/', '.');
    const std::vector<std::string> spellings = {
        '"' + stem,         "\"/" + stem,         ':' + stem,        ":/" + stem,
        '"' + folder + '"', "\"/" + folder + '"', '"' + bundle + '"'};
    return std::ranges::any_of(inquiry_.sources, [&](const SourceText& source) {
      return std::ranges::any_of(spellings, [&](const std::string& spelling) {
        return source.text.find(spelling) != std::string::npos;
      });
    });
  }

  const ResourceInquiry& inquiry_;
  // The folders of each package, before and after.
  std::map<std::string, std::string> packages_;
  // Each ends in a slash.
  std::set<std::string> roots_;
};

}  // namespace

std::vector<ResourceChange> FollowRenamings(const ResourceInquiry& inquiry) {
  std::optional<PackageFolders> folders;
  if (std::ranges::any_of(inquiry.renamed, &QualifiedRenaming::is_package))
    folders.emplace(inquiry);
  std::vector<ResourceChange> changes;
  for (size_t resource = 0; resource < inquiry.resources.size(); ++resource) {
    const std::string& path = inquiry.resources[resource];
    ResourceChange change{resource};
    if (path.substr(0, path.rfind('/')).ends_with("/META-INF/services")) {
      change = FollowServices(inquiry, resource);
    } else if (folders) {
      change.new_path = folders->NewPath(path);
    }
    if (!change.new_path.empty() || !change.replacements.empty())
      changes.push_back(std::move(change));
  }
  return changes;
}

}  // namespace refsynth::languages::java

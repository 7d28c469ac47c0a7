#include "languages/java/library/installed_jdk.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "languages/java/library/archive.h"
#include "languages/java/library/bytes.h"
#include "languages/java/library/image.h"
#include "languages/java/library/jdk_home.h"

namespace refsynth::languages::java {
namespace {

// Class files in an Archive or an Image.
template <typename Store>
class StoredClasses final : public SortedClassSource {
 public:
  using Table = std::vector<std::pair<std::string, const typename Store::Entry*>>;

  StoredClasses(std::string path, std::shared_ptr<const Store> store, Table table)
      : path_(std::move(path)), store_(std::move(store)), table_(std::move(table)) {
    std::ranges::sort(table_);
  }

  size_t size() const override { return table_.size(); }
  std::string_view NameAt(size_t index) const override { return table_[index].first; }
  ClassFile Load(size_t index) const override {
    return Reading(table_[index].first + ".class in " + path_,
                   [&] { return ParseClassFile(store_->Read(*table_[index].second)); });
  }

 private:
  std::string path_;
  std::shared_ptr<const Store> store_;
  Table table_;
};

template <typename Store>
std::shared_ptr<const Store> OpenStore(const std::string& path) {
  return Reading(path, [&] { return std::make_shared<const Store>(path); });
}

// The archive is closed again until it is needed.
void AddModuleFile(const std::string& path, Jdk& jdk) {
  const auto listing = OpenStore<Archive>(path);
  std::set<std::string_view> packages;
  std::string_view last;
  for (const Archive::Entry& entry : listing->entries()) {
    const std::string_view package = PackageOf(ClassNameOf(entry.name, kModuleRoot).value_or(""));
    if (package != std::exchange(last, package)) packages.insert(package);
  }
  jdk.Add(std::filesystem::path(path).stem(), {packages.begin(), packages.end()}, [path] {
    const auto archive = OpenStore<Archive>(path);
    StoredClasses<Archive>::Table table;
    for (const Archive::Entry& entry : archive->entries()) {
      if (const auto name = ClassNameOf(entry.name, kModuleRoot)) table.emplace_back(*name, &entry);
    }
    return std::make_unique<StoredClasses<Archive>>(path, archive, std::move(table));
  });
}

void AddImage(const std::string& path, Jdk& jdk) {
  const auto image = OpenStore<Image>(path);
  for (const auto& [name, entries] : image->modules()) {
    std::set<std::string_view> names;
    for (const Image::Entry& entry : entries) names.insert(entry.package);
    const auto prefix = [](std::string_view package) {
      return package.empty() ? "" : std::string(package) + '/';
    };
    std::vector<std::string> packages;
    std::ranges::transform(names, std::back_inserter(packages), prefix);
    jdk.Add(std::string(name), std::move(packages), [path, image, prefix, all = &entries] {
      StoredClasses<Image>::Table table;
      for (const Image::Entry& entry : *all) {
        table.emplace_back(prefix(entry.package).append(entry.name), &entry);
      }
      return std::make_unique<StoredClasses<Image>>(path, image, std::move(table));
    });
  }
}

// A file of `ct.sym`: "RELEASES/MODULE/CLASS.sig", with one digit to the base 36 for each release.
// Before JDK 12 there is no MODULE.
struct SymbolFile {
  explicit SymbolFile(std::string_view path) {
    const std::string_view folder = path.substr(0, path.find('/') + 1);
    const std::optional<std::string_view> rest = ClassNameOf(path, folder, ".sig");
    if (!rest || folder.find('-') != std::string_view::npos) return;
    releases = folder;
    name = *rest;
    const size_t slash = name.find('/');
    if (slash == std::string_view::npos || name.find('.') > slash) return;
    module = name.substr(0, slash);
    name.remove_prefix(slash + 1);
  }

  bool IsIn(uint32_t release) const {
    constexpr std::string_view kDigits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return release < kDigits.size() && releases.find(kDigits[release]) != std::string_view::npos;
  }

  std::string_view releases;
  std::string_view module;
  std::string_view name;
};

constexpr std::string_view kRootClass = "java/lang/Object";

// Returns the oldest release that the file has, or `own`.
uint32_t AddRelease(const std::string& path, uint32_t release, uint32_t own, Jdk& jdk) {
  constexpr uint32_t kFirstWithModules = 9;
  const auto archive = OpenStore<Archive>(path);
  std::map<std::string_view, StoredClasses<Archive>::Table> modules;
  uint32_t oldest = own;
  for (const Archive::Entry& entry : archive->entries()) {
    const SymbolFile file(entry.name);
    for (uint32_t older = 1; file.name == kRootClass && older < oldest; ++older) {
      if (file.IsIn(older)) oldest = older;
    }
    if (!file.IsIn(release)) continue;
    modules[release < kFirstWithModules ? "" : file.module].emplace_back(file.name, &entry);
  }
  for (auto& [name, table] : modules) {
    std::set<std::string_view> names;
    for (const auto& [class_name, entry] : table) names.insert(PackageOf(class_name));
    std::vector<std::string> packages(names.begin(), names.end());
    jdk.Add(std::string(name), std::move(packages), [path, archive, all = std::move(table)] {
      return std::make_unique<StoredClasses<Archive>>(path, archive, all);
    });
  }
  return oldest;
}

InstalledJdk OpenOwnRelease(const std::filesystem::path& home) {
  const auto classes = std::make_shared<Jdk>();
  std::vector<std::string> files = ModuleFilesOf(home);
  for (const std::string& file : files) AddModuleFile(file, *classes);
  if (files.empty()) AddImage(files.emplace_back(home / "lib" / "modules"), *classes);
  const ClassFile* const root = classes->Find(kRootClass);
  if (root == nullptr || root->release <= 0) {
    throw Unreadable("the JDK in " + home.string() + " has no java.lang.Object");
  }
  return {classes, static_cast<uint32_t>(root->release), std::move(files)};
}

}  // namespace

InstalledJdk OpenInstalledJdk(const std::filesystem::path& home, uint32_t release) {
  InstalledJdk own = OpenOwnRelease(home);
  if (release == 0 || release == own.release) return own;
  const std::string path = home / "lib" / "ct.sym";
  const auto classes = std::make_shared<Jdk>();
  std::error_code absent;
  const uint32_t oldest = std::filesystem::exists(path, absent)
                              ? AddRelease(path, release, own.release, *classes)
                              : own.release;
  if (classes->Has(kRootClass)) return {classes, release, {path}};
  throw Unreadable(absl::StrCat("JDK ", own.release, " in ", home.string(),
                                " does not have release ", release, ", only ",
                                oldest == own.release ? "" : absl::StrCat(oldest, " to "),
                                own.release, "; choose another with --jdk or --release"));
}

}  // namespace refsynth::languages::java

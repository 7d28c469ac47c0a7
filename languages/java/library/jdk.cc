#include "languages/java/library/jdk.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "engine/term/error.h"
#include "languages/java/library/archive.h"
#include "languages/java/library/image.h"

namespace refsynth::languages::java {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> SortedEntries(const fs::path& folder) {
  std::error_code unreadable;
  std::vector<fs::path> entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
    entries.push_back(entry.path());
  }
  std::ranges::sort(entries);
  return entries;
}

bool HasModuleFiles(const fs::path& home) {
  std::error_code absent;
  return fs::exists(home / "jmods" / "java.base.jmod", absent);
}

bool IsJdk(const fs::path& home) {
  std::error_code absent;
  return HasModuleFiles(home) || fs::exists(home / "lib" / "modules", absent);
}

fs::path RequireJdk(const fs::path& home, const std::string& origin) {
  if (IsJdk(home)) return home;
  throw Error(ErrorKind::kUnavailable, origin + " is in " + home.string() +
                                           ", which has neither jmods nor lib/modules; set "
                                           "JAVA_HOME to a JDK of version 9 or later");
}

// Another JDK than the user's would bind other names, so there is no falling back.
fs::path FindHome() {
  const char* const home = secure_getenv("JAVA_HOME");
  if (home != nullptr && *home != '\0') return RequireJdk(home, "The JDK of JAVA_HOME");
  std::error_code absent;
  const char* const search_path = secure_getenv("PATH");
  const std::vector<std::string> folders =
      absl::StrSplit(search_path == nullptr ? "" : search_path, ':', absl::SkipEmpty());
  for (const std::string& folder : folders) {
    const fs::path compiler = fs::canonical(fs::path(folder) / "javac", absent);
    if (!absent) return RequireJdk(compiler.parent_path().parent_path(), "The javac on the PATH");
  }
  std::set<fs::path> installed;
  for (const fs::path& folder : SortedEntries("/usr/lib/jvm")) {
    if (IsJdk(folder)) installed.insert(fs::canonical(folder, absent));
  }
  if (installed.size() == 1) return *installed.begin();
  throw Error(ErrorKind::kUnavailable,
              installed.empty()
                  ? "Java needs a JDK; install openjdk-17-jdk-headless or set JAVA_HOME"
                  : "there are several JDKs in /usr/lib/jvm; set JAVA_HOME to choose one");
}

class ArchivedModule final : public SortedClassSource {
 public:
  explicit ArchivedModule(const fs::path& path) : archive_(path) {}

 private:
  size_t size() const override { return archive_.classes().size(); }
  std::string_view NameAt(size_t index) const override { return archive_.classes()[index].name; }
  ClassFile Load(size_t index) const override {
    return ParseClassFile(archive_.Read(archive_.classes()[index]));
  }

  mutable Archive archive_;
};

class ImageModule final : public SortedClassSource {
 public:
  ImageModule(const Image& image, std::string_view module) : image_(image) {
    for (const Image::Entry& entry : image.modules().at(module)) {
      classes_.emplace_back(
          std::string(entry.package).append(entry.package.empty() ? "" : "/").append(entry.name),
          &entry);
    }
    std::ranges::sort(classes_);
  }

 private:
  size_t size() const override { return classes_.size(); }
  std::string_view NameAt(size_t index) const override { return classes_[index].first; }
  ClassFile Load(size_t index) const override {
    return ParseClassFile(image_.Read(*classes_[index].second));
  }

  const Image& image_;
  std::vector<std::pair<std::string, const Image::Entry*>> classes_;
};

// Opens a module when one of its packages is first used. No two modules share a package.
class InstalledModules final : public Jdk {
 public:
  explicit InstalledModules(const fs::path& home) {
    HasModuleFiles(home) ? AddArchives(home / "jmods") : AddImage(home / "lib" / "modules");
  }

  const ClassFile* FindModule(std::string_view name) const override {
    const auto found = modules_.find(name);
    return found == modules_.end() ? nullptr : Open(found->second).Find("module-info");
  }

  const ClassFile* Find(std::string_view name) const override {
    const auto found = packages_.find(PackageOf(name));
    return found == packages_.end() ? nullptr : Open(*found->second).Find(name);
  }

  bool Has(std::string_view name) const override {
    const auto found = packages_.find(PackageOf(name));
    return found != packages_.end() && Open(*found->second).Has(name);
  }

  bool HasPackage(std::string_view package) const override {
    const auto next = packages_.lower_bound(package);
    return next != packages_.end() && next->first.starts_with(package);
  }

  void List(std::string_view package, std::set<std::string>& classes,
            std::set<std::string>& subpackages) const override {
    for (auto at = packages_.lower_bound(package);
         at != packages_.end() && at->first.starts_with(package); ++at) {
      const auto& [name, slot] = *at;
      if (name == package) {
        std::set<std::string> unfiltered;
        if (IsExported(name, *slot)) Open(*slot).List(package, classes, unfiltered);
        continue;
      }
      std::string next =
          name.substr(package.size(), name.find('/', package.size()) - package.size());
      if (!subpackages.contains(next) && IsExported(name, *slot))
        subpackages.insert(std::move(next));
    }
  }

 private:
  struct Slot {
    std::function<std::unique_ptr<const ClassSource>()> open;
    std::mutex mutex;
    std::unique_ptr<const ClassSource> module;
  };

  void AddArchives(const fs::path& folder) {
    for (const fs::path& path : SortedEntries(folder)) {
      if (path.extension() != ".jmod") continue;
      Slot& slot = modules_[path.stem()];
      slot.open = [path] { return std::make_unique<ArchivedModule>(path); };
      for (std::string& name : PackagesOfModule(path))
        packages_.try_emplace(std::move(name), &slot);
    }
  }

  void AddImage(const fs::path& path) {
    image_ = std::make_unique<Image>(path);
    for (const auto& [name, entries] : image_->modules()) {
      Slot& slot = modules_[std::string(name)];
      slot.open = [this, module = name] { return std::make_unique<ImageModule>(*image_, module); };
      std::set<std::string_view> packages;
      for (const Image::Entry& entry : entries) packages.insert(entry.package);
      packages.erase("");
      for (const std::string_view package : packages)
        packages_.try_emplace(std::string(package) + '/', &slot);
    }
  }

  static const ClassSource& Open(Slot& slot) {
    const std::lock_guard lock(slot.mutex);
    if (!slot.module) slot.module = slot.open();
    return *slot.module;
  }

  static bool IsExported(std::string_view package, Slot& slot) {
    const ClassFile* const descriptor = Open(slot).Find("module-info");
    package.remove_suffix(1);
    return descriptor != nullptr &&
           std::ranges::find(descriptor->exports, package) != descriptor->exports.end();
  }

  std::unique_ptr<const Image> image_;
  mutable std::map<std::string, Slot, std::less<>> modules_;
  std::map<std::string, Slot*, std::less<>> packages_;
};

}  // namespace

std::set<std::string> Jdk::PackagesImportedWith(std::string_view module) const {
  std::set<std::string> packages;
  std::set<std::string> seen;
  for (std::vector<std::string> pending = {std::string(module)}; !pending.empty();) {
    const std::string next = std::move(pending.back());
    pending.pop_back();
    const ClassFile* const descriptor = seen.insert(next).second ? FindModule(next) : nullptr;
    if (descriptor == nullptr) continue;
    for (const std::string& package : descriptor->exports) packages.insert(package + '/');
    pending.insert(pending.end(), descriptor->transitive.begin(), descriptor->transitive.end());
  }
  return packages;
}

const Jdk& InstalledJdk() {
  // Never destroyed: closing the archives would only slow the exit.
  static const Jdk* const jdk = new InstalledModules(FindHome());
  return *jdk;
}

}  // namespace refsynth::languages::java

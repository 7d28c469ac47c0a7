#include "languages/java/library/jdk.h"

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "engine/term/error.h"
#include "languages/java/library/archive.h"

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

fs::path FindModules() {
  std::error_code absent;
  std::vector<fs::path> homes;
  if (const char* const home = secure_getenv("JAVA_HOME")) homes.emplace_back(home);
  const char* const search_path = secure_getenv("PATH");
  const std::vector<std::string> folders =
      absl::StrSplit(search_path == nullptr ? "" : search_path, ':', absl::SkipEmpty());
  for (const std::string& folder : folders) {
    const fs::path compiler = fs::canonical(fs::path(folder) / "javac", absent);
    if (!absent) homes.push_back(compiler.parent_path().parent_path());
  }
  for (fs::path& home : SortedEntries("/usr/lib/jvm")) homes.push_back(std::move(home));
  for (const fs::path& home : homes) {
    if (fs::exists(home / "jmods" / "java.base.jmod", absent)) return home / "jmods";
  }
  throw Error(ErrorKind::kUnavailable,
              "Java needs a JDK that has a jmods folder; install openjdk-17-jdk-headless or set "
              "JAVA_HOME");
}

class Module final : public SortedClassSource {
 public:
  explicit Module(const fs::path& path) : archive_(path) {}

 private:
  size_t size() const override { return archive_.classes().size(); }
  std::string_view NameAt(size_t index) const override { return archive_.classes()[index].name; }
  ClassFile Load(size_t index) const override {
    return ParseClassFile(archive_.Read(archive_.classes()[index]));
  }

  mutable Archive archive_;
};

// Opens a module when one of its packages is first used. No two modules share a package.
class Jdk final : public ClassSource {
 public:
  explicit Jdk(const fs::path& folder) {
    for (const fs::path& path : SortedEntries(folder)) {
      if (path.extension() != ".jmod") continue;
      Slot& slot = slots_.emplace_back();
      slot.path = path;
      for (std::string& name : PackagesOfModule(path))
        packages_.try_emplace(std::move(name), &slot);
    }
  }

  const ClassFile* Find(std::string_view name) const override {
    const auto found = packages_.find(PackageOf(name));
    return found == packages_.end() ? nullptr : Open(*found->second).Find(name);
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
    fs::path path;
    std::mutex mutex;
    std::unique_ptr<const Module> module;
  };

  static const Module& Open(Slot& slot) {
    const std::lock_guard lock(slot.mutex);
    if (!slot.module) slot.module = std::make_unique<Module>(slot.path);
    return *slot.module;
  }

  static bool IsExported(std::string_view package, Slot& slot) {
    const ClassFile* const descriptor = Open(slot).Find("module-info");
    package.remove_suffix(1);
    return descriptor != nullptr &&
           std::ranges::find(descriptor->exports, package) != descriptor->exports.end();
  }

  std::deque<Slot> slots_;
  std::map<std::string, Slot*, std::less<>> packages_;
};

}  // namespace

const ClassSource& InstalledJdk() {
  // Never destroyed: closing the archives would only slow the exit.
  static const Jdk* const jdk = new Jdk(FindModules());
  return *jdk;
}

}  // namespace refsynth::languages::java

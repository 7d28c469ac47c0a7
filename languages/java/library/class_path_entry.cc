#include "languages/java/library/class_path_entry.h"

#include <sys/stat.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "languages/java/library/api.h"
#include "languages/java/library/archive.h"
#include "languages/java/library/bytes.h"
#include "languages/java/library/manifest.h"

namespace refsynth::languages::java {
namespace {

class EntryReader {
 public:
  explicit EntryReader(std::string path) : path_(std::move(path)) {}

  // Links may lead to a folder in several ways, or in circles. So each folder is read once, and a
  // class counts if the path that its name gives leads to its file.
  void ReadFolder() {
    namespace fs = std::filesystem;
    std::set<std::pair<dev_t, ino_t>> seen;
    for (std::vector<fs::path> pending = {""}; !pending.empty();) {
      const fs::path below = std::move(pending.back());
      pending.pop_back();
      const fs::path folder = path_ / below;
      struct stat status {};
      if (stat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) ||
          !seen.emplace(status.st_dev, status.st_ino).second) {
        continue;
      }
      std::error_code error;
      for (fs::directory_iterator at(folder, error), end; at != end; at.increment(error)) {
        const std::string name = at->path().filename();
        if (name.ends_with(".class")) {
          ReadClassFile(below / name);
        } else if (name.find_first_of(".-") == std::string::npos) {
          pending.push_back(below / name);
        }
      }
      if (error && below.empty()) throw Unreadable(error.message());
      if (error) junk_.emplace(below, error.message());
    }
  }

  void ReadArchive(uint32_t release) {
    const Archive archive(path_);
    const std::string manifest = ManifestOf(archive);
    further_ = MainAttribute(manifest, "Class-Path");
    if (!absl::EqualsIgnoreCase(MainAttribute(manifest, "Multi-Release"), "true")) release = 0;
    const std::string_view root = path_.ends_with(".jmod") ? kModuleRoot : "";
    std::map<std::string_view, std::pair<uint32_t, const Archive::Entry*>> newest;
    for (const Archive::Entry& entry : archive.entries()) {
      std::optional<std::string_view> name = ClassNameOf(entry.name, root);
      if (!name) continue;
      const uint32_t version = TakeVersion(*name);
      if (version > release || !CanBeNamed(*name)) continue;
      auto& chosen = newest[*name];
      if (version >= chosen.first) chosen = {version, &entry};
    }
    for (const auto& [name, chosen] : newest) {
      try {
        // Like a compiler, this sees a class only at the path that its name gives.
        const ClassFile file = ParseClassFile(archive.Read(*chosen.second));
        if (file.name == name) writer_.Add(file);
      } catch (const Error& error) {
        junk_.emplace(chosen.second->name, error.what());
      }
    }
  }

  ClassPathEntry Finish() const {
    ClassPathEntry entry{writer_.Finish(), further_};
    if (junk_.empty()) return entry;
    const auto& [name, cause] = *junk_.begin();
    entry.junk = "cannot read " + name + " in " + path_ + ": " + cause;
    if (junk_.size() > 1) entry.junk += " (and " + std::to_string(junk_.size() - 1) + " more)";
    return entry;
  }

 private:
  // Not META-INF, module-info or package-info.
  static bool CanBeNamed(std::string_view name) { return name.find('-') == std::string_view::npos; }

  // Takes "META-INF/versions/N/" off the name and gives N, or 0.
  static uint32_t TakeVersion(std::string_view& name) {
    constexpr std::string_view kVersions = "META-INF/versions/";
    constexpr uint32_t kFirstVersion = 9;
    if (!name.starts_with(kVersions)) return 0;
    uint32_t version = 0;
    const char* const end =
        std::from_chars(name.begin() + kVersions.size(), name.end(), version).ptr;
    if (version < kFirstVersion || end == name.end() || *end != '/') return 0;
    name = std::string_view(end + 1, name.end());
    return version;
  }

  std::string ManifestOf(const Archive& archive) {
    for (const Archive::Entry& entry : archive.entries()) {
      if (!absl::EqualsIgnoreCase({entry.name.data(), entry.name.size()}, "META-INF/MANIFEST.MF")) {
        continue;
      }
      try {
        return archive.Read(entry);
      } catch (const Error& error) {
        junk_.emplace(entry.name, error.what());
      }
    }
    return "";
  }

  void ReadClassFile(const std::string& below) {
    if (!CanBeNamed(below)) return;
    const std::string path = path_ + '/' + below;
    try {
      const InputFile input(path);
      if (input.size() > kLargestClassFile) throw Unreadable("it is too large");
      const ClassFile file = ParseClassFile(input.ReadAt(0, input.size()));
      const std::string proper = path_ + '/' + file.name + ".class";
      std::error_code absent;
      if (CanBeNamed(file.name) &&
          (proper == path || std::filesystem::equivalent(proper, path, absent))) {
        writer_.Add(file);
      }
    } catch (const Error& error) {
      junk_.emplace(below, error.what());
    }
  }

  std::string path_;
  ApiWriter writer_;
  std::string further_;
  // The files that cannot be read, with the causes.
  std::map<std::string, std::string> junk_;
};

}  // namespace

ClassPathEntry ExtractEntry(const std::string& path, uint32_t release) {
  return Reading(path, [&] {
    EntryReader reader(path);
    std::error_code absent;
    std::filesystem::is_directory(path, absent) ? reader.ReadFolder() : reader.ReadArchive(release);
    return reader.Finish();
  });
}

}  // namespace refsynth::languages::java

#include "languages/java/project/layout.h"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "absl/strings/ascii.h"
#include "languages/java/project/builds.h"
#include "languages/java/project/outline.h"

namespace refsynth::languages::java {
namespace {

enum class SourceRole : uint8_t { kMain, kTest, kOther };

struct UnitKey {
  std::string build_folder;
  SourceRole role = SourceRole::kOther;
  // Empty unless the unit had to be split.
  std::string source_root;

  friend auto operator<=>(const UnitKey&, const UnitKey&) = default;
};

// The root folder is "", so that a slash and a name can follow any folder.
std::string FolderOf(const std::string& path) { return path.substr(0, path.rfind('/')); }

std::string BuildFileText(const std::string& folder) {
  std::string text = TextOfFile(folder + "/" + std::string(kMavenFile));
  for (const std::string_view name : kGradleFiles) {
    text += "\n" + TextOfFile(folder + "/" + std::string(name));
  }
  return text;
}

std::set<std::string> WordsOf(const std::string& build_file) {
  std::set<std::string> words;
  std::string word;
  for (const char c : build_file + "\n") {
    if (absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.') {
      word += c;
    } else if (!word.empty()) {
      words.insert(std::exchange(word, ""));
    }
  }
  return words;
}

class LayoutGuesser {
 public:
  explicit LayoutGuesser(const std::vector<SourceText>& sources) : sources_(sources) {}

  GuessedLayout Guess() {
    FormUnits();
    if (units_.size() > 1) {
      FindRivals();
      for (uint32_t file = 0; file < sources_.size(); ++file) FollowMentions(file);
      FollowBuildFiles();
      for (uint32_t unit = 0; unit < units_.size(); ++unit) {
        units_[unit].direct = Admitted(unit, units_[unit].direct);
      }
    }
    for (uint32_t unit = 0; unit < units_.size(); ++unit) {
      const std::set<uint32_t> seen = Admitted(unit, Reachable(unit));
      layout_.units.push_back(
          {units_[unit].key.build_folder, NameOf(units_[unit].key), {seen.begin(), seen.end()}});
    }
    return std::move(layout_);
  }

 private:
  struct Unit {
    UnitKey key;
    std::set<uint32_t> direct;
    // The units that declare a class which this one declares too.
    std::set<uint32_t> rivals;
    // The units with a class that this one spells in full, and that no other unit has.
    std::set<uint32_t> needed;
  };

  static std::string NameOf(const UnitKey& key) {
    if (!key.source_root.empty()) return key.source_root;
    if (key.role == SourceRole::kOther) return key.build_folder;
    return key.build_folder + (key.role == SourceRole::kMain ? "/src/main" : "/src/test");
  }

  const std::string& BuildFolderAt(const std::string& folder) {
    if (const auto known = build_folders_.find(folder); known != build_folders_.end()) {
      return known->second;
    }
    const auto has = [&](std::string_view name) {
      return Exists(folder + "/" + std::string(name));
    };
    const bool is_it = folder.empty() || has(kMavenFile) || std::ranges::any_of(kGradleFiles, has);
    std::string found = is_it ? folder : BuildFolderAt(FolderOf(folder));
    return build_folders_.emplace(folder, std::move(found)).first->second;
  }

  UnitKey KeyOf(const std::string& path) {
    UnitKey key{BuildFolderAt(FolderOf(path))};
    if (key.build_folder.empty()) return key;
    const std::string_view below = std::string_view(path).substr(key.build_folder.size());
    if (below.starts_with("/src/main/")) key.role = SourceRole::kMain;
    if (below.starts_with("/src/test")) key.role = SourceRole::kTest;
    return key;
  }

  bool DeclaresClass(uint32_t file) const {
    return !paths_[file].ends_with("module-info.java") &&
           !paths_[file].ends_with("package-info.java");
  }

  std::string SourceRootOf(uint32_t file) const {
    const std::string& path = sources_[file].path;
    const bool is_in_place = path.ends_with("/" + paths_[file]);
    return is_in_place ? path.substr(0, path.size() - paths_[file].size()) : FolderOf(path) + "/";
  }

  void FormUnits() {
    std::vector<UnitKey> keys;
    std::map<UnitKey, std::set<std::string>> classes;
    std::set<UnitKey> to_split;
    for (uint32_t file = 0; file < sources_.size(); ++file) {
      paths_.push_back(PathByPackage(sources_[file]));
      const UnitKey& key = keys.emplace_back(KeyOf(sources_[file].path));
      if (DeclaresClass(file) && !classes[key].insert(paths_[file]).second) to_split.insert(key);
    }
    std::map<UnitKey, uint32_t> indexes;
    for (uint32_t file = 0; file < sources_.size(); ++file) {
      if (to_split.contains(keys[file])) keys[file].source_root = SourceRootOf(file);
      const auto [entry, is_new] = indexes.try_emplace(keys[file], units_.size());
      if (is_new) units_.push_back({keys[file]});
      layout_.unit_of_file.push_back(entry->second);
    }
  }

  std::string PackageOfFile(uint32_t file) const {
    std::string name = paths_[file].find('/') == std::string::npos ? "" : FolderOf(paths_[file]);
    std::ranges::replace(name, '/', '.');
    return name;
  }

  void FindRivals() {
    for (uint32_t file = 0; file < sources_.size(); ++file) {
      const uint32_t unit = layout_.unit_of_file[file];
      packages_[PackageOfFile(file)].insert(unit);
      if (!DeclaresClass(file)) continue;
      std::string name = paths_[file].substr(0, paths_[file].rfind('.'));
      std::ranges::replace(name, '/', '.');
      std::set<uint32_t>& homes = classes_[name];
      for (const uint32_t other : homes) {
        units_[unit].rivals.insert(other);
        units_[other].rivals.insert(unit);
      }
      homes.insert(unit);
    }
  }

  void FollowMentions(uint32_t file) {
    Unit& unit = units_[layout_.unit_of_file[file]];
    const std::set<uint32_t>& neighbours = packages_[PackageOfFile(file)];
    unit.direct.insert(neighbours.begin(), neighbours.end());
    std::string prefix;
    ForEachDottedName(sources_[file].text, [&](std::string_view name) {
      // The longest prefix that is a package, and the class after it.
      size_t class_end = name.size();
      for (size_t end = name.size(); end != std::string::npos; end = name.rfind('.', end - 1)) {
        const auto package = packages_.find(prefix.assign(name, 0, end));
        if (package == packages_.end()) {
          class_end = end;
          continue;
        }
        unit.direct.insert(package->second.begin(), package->second.end());
        const auto homes = classes_.find(prefix.assign(name, 0, class_end));
        if (homes != classes_.end() && homes->second.size() == 1) {
          unit.needed.insert(*homes->second.begin());
        }
        return;
      }
    });
  }

  void FollowBuildFiles() {
    std::map<std::string, std::vector<uint32_t>> by_folder;
    for (uint32_t unit = 0; unit < units_.size(); ++unit) {
      const std::string& folder = units_[unit].key.build_folder;
      if (!folder.empty()) by_folder[folder].push_back(unit);
    }
    for (const auto& [folder, own] : by_folder) {
      const std::set<std::string> words = WordsOf(BuildFileText(folder));
      for (const auto& [other_folder, others] : by_folder) {
        const std::string name = other_folder.substr(other_folder.rfind('/') + 1);
        if (other_folder != folder && !words.contains(name)) continue;
        for (const uint32_t unit : own) units_[unit].direct.insert(others.begin(), others.end());
      }
    }
  }

  std::set<uint32_t> Reachable(uint32_t unit) const {
    std::set<uint32_t> reached;
    for (std::vector<uint32_t> pending = {unit}; !pending.empty();) {
      const uint32_t current = pending.back();
      pending.pop_back();
      for (const uint32_t next : units_[current].direct) {
        if (reached.insert(next).second) pending.push_back(next);
      }
    }
    return reached;
  }

  // Grows with the number of folders that the two have in common.
  size_t Nearness(const Unit& unit, const Unit& other) const {
    const std::string& folder = unit.key.build_folder;
    if (!folder.empty() && folder == other.key.build_folder) return SIZE_MAX;
    const std::string own = NameOf(unit.key) + "/";
    const std::string others = NameOf(other.key) + "/";
    return std::count(own.begin(), std::ranges::mismatch(own, others).in1, '/');
  }

  // Two units with one class are not compiled together, so a unit sees the nearer of them.
  std::set<uint32_t> Admitted(uint32_t index, const std::set<uint32_t>& candidates) const {
    const Unit& unit = units_[index];
    std::multimap<size_t, uint32_t, std::greater<>> by_nearness;
    for (const uint32_t other : candidates) {
      const bool looks_at_test =
          unit.key.role == SourceRole::kMain && units_[other].key.role == SourceRole::kTest;
      if (other == index || looks_at_test) continue;
      by_nearness.emplace(Nearness(unit, units_[other]), other);
    }
    std::map<uint32_t, size_t> admitted = {{index, SIZE_MAX}};
    std::set<uint32_t> result;
    for (const auto& [nearness, other] : by_nearness) {
      const auto is_nearer = [&, limit = nearness](uint32_t rival) {
        const auto found = admitted.find(rival);
        return found != admitted.end() && found->second > limit;
      };
      if (!unit.needed.contains(other) && std::ranges::any_of(units_[other].rivals, is_nearer)) {
        continue;
      }
      admitted.emplace(other, nearness);
      result.insert(other);
    }
    return result;
  }

  const std::vector<SourceText>& sources_;
  // For each source, its PathByPackage.
  std::vector<std::string> paths_;
  std::vector<Unit> units_;
  std::unordered_map<std::string, std::string> build_folders_;
  // The units that declare each.
  std::unordered_map<std::string, std::set<uint32_t>> packages_;
  std::unordered_map<std::string, std::set<uint32_t>> classes_;
  GuessedLayout layout_;
};

}  // namespace

GuessedLayout GuessLayout(const std::vector<SourceText>& sources) {
  return LayoutGuesser(sources).Guess();
}

}  // namespace refsynth::languages::java

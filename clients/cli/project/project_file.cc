#include "clients/cli/project/project_file.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "absl/strings/str_join.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

using Json = nlohmann::ordered_json;
using languages::Project;
using languages::ProjectModule;

constexpr uint32_t kFormatVersion = 1;

class ProjectFileReader {
 public:
  explicit ProjectFileReader(const std::filesystem::path& folder)
      : folder_(folder), name_(NameFromHere(folder / kProjectFile)) {}

  Project Read() {
    const Json top = Parse();
    if (!top.is_object()) Fail("the file must hold an object");
    const uint32_t version = Number(top, "version");
    if (version == 0) Fail("\"version\": 1 is missing");
    if (version > kFormatVersion) {
      Fail("version " + std::to_string(version) + " needs a newer refsynth");
    }
    RequireKeys(top, {"version", "release", "encoding", "jdk", "modules"});
    Project project{Number(top, "release"), Text(top, "encoding"), Text(top, "jdk")};
    if (!project.jdk.empty()) project.jdk = folder_ / project.jdk;
    const auto modules = top.find("modules");
    if (modules == top.end() || !modules->is_array() || modules->empty()) {
      Fail("\"modules\" must list at least one module");
    }
    for (const Json& module : *modules) {
      place_ = "module " + std::to_string(project.modules.size() + 1) + ": ";
      project.modules.push_back(ReadModule(module));
    }
    CheckNames(project);
    return project;
  }

 private:
  [[noreturn]] void Fail(const std::string& message) const {
    throw BadInput(name_ + ": " + place_ + message);
  }

  Json Parse() const {
    // The library copies values by recursion, and lets a repeated key win silently.
    constexpr int kDeepest = 8;
    std::vector<std::set<std::string>> keys;
    const auto watch = [&](int depth, Json::parse_event_t event, const Json& value) {
      if (depth > kDeepest) Fail("the file is nested too deeply");
      if (event == Json::parse_event_t::object_start) keys.emplace_back();
      if (event == Json::parse_event_t::object_end) keys.pop_back();
      if (event == Json::parse_event_t::key &&
          !keys.back().insert(value.get<std::string>()).second) {
        Fail("the key " + value.dump() + " stands twice");
      }
      return true;
    };
    try {
      return Json::parse(Decode({name_, ReadFile(name_)}).text(), watch);
    } catch (const Json::exception& error) {
      const std::string message = error.what();
      Fail(message.substr(message.find(' ') + 1));
    }
  }

  void RequireKeys(const Json& object, const std::vector<std::string>& known) const {
    for (const auto& item : object.items()) {
      if (std::ranges::count(known, item.key()) > 0) continue;
      Fail("unknown key \"" + item.key() + "\"; the keys are " + absl::StrJoin(known, ", "));
    }
  }

  uint32_t Number(const Json& object, const std::string& key) const {
    const auto found = object.find(key);
    if (found == object.end()) return 0;
    if (!found->is_number_unsigned() || *found == 0 || *found > UINT16_MAX) {
      Fail("\"" + key + "\" must be a small positive number");
    }
    return found->get<uint32_t>();
  }

  static bool IsText(const Json& value) {
    if (!value.is_string()) return false;
    const auto& text = value.get_ref<const std::string&>();
    return !text.empty() && text.find('\0') == std::string::npos;
  }

  std::string Text(const Json& object, const std::string& key) const {
    const auto found = object.find(key);
    if (found == object.end()) return "";
    if (!IsText(*found)) Fail("\"" + key + "\" must be a string that is not empty");
    return found->get<std::string>();
  }

  std::vector<std::string> Texts(const Json& object, const std::string& key) const {
    const auto found = object.find(key);
    if (found == object.end()) return {};
    if (!found->is_array() || !std::all_of(found->begin(), found->end(), IsText)) {
      Fail("\"" + key + "\" must be a list of strings that are not empty");
    }
    return found->get<std::vector<std::string>>();
  }

  ProjectModule ReadModule(const Json& object) {
    if (!object.is_object()) Fail("it must be an object");
    const std::string name = Text(object, "name");
    if (!name.empty()) place_ = "module \"" + name + "\": ";
    RequireKeys(object, {"name", "sources", "generated", "dependencies", "classpath"});
    if (name.empty()) Fail("\"name\" is missing");
    if (!object.contains("sources")) Fail("\"sources\" is missing");
    ProjectModule module{name, Texts(object, "sources"), Texts(object, "generated"),
                         Texts(object, "dependencies"), Texts(object, "classpath")};
    for (std::string& root : module.sources) root = RealPath(folder_ / root);
    for (std::string& root : module.generated) root = RealPath(folder_ / root);
    for (std::string& entry : module.class_path) entry = folder_ / entry;
    return module;
  }

  void CheckNames(const Project& project) {
    place_.clear();
    std::set<std::string> names;
    for (const ProjectModule& module : project.modules) {
      if (!names.insert(module.name).second) Fail("two modules are named \"" + module.name + "\"");
    }
    for (const ProjectModule& module : project.modules) {
      for (const std::string& name : module.dependencies) {
        if (names.contains(name)) continue;
        Fail("module \"" + module.name + "\" depends on \"" + name + "\", which is no module");
      }
    }
  }

  std::filesystem::path folder_;
  std::string name_;
  // Starts each message.
  std::string place_;
};

std::vector<std::string> RelativeWhereBelow(std::vector<std::string> paths,
                                            const std::filesystem::path& folder) {
  for (std::string& path : paths) {
    if (IsAtOrBelow(path, folder)) path = std::filesystem::path(path).lexically_relative(folder);
  }
  return paths;
}

Json AsJson(const Project& project, const std::filesystem::path& folder) {
  Json top = {{"version", kFormatVersion}};
  if (project.release != 0) top["release"] = project.release;
  if (!project.encoding.empty()) top["encoding"] = project.encoding;
  if (!project.jdk.empty()) top["jdk"] = RelativeWhereBelow({project.jdk}, folder)[0];
  for (const ProjectModule& module : project.modules) {
    Json object = {{"name", module.name}};
    object["sources"] = RelativeWhereBelow(module.sources, folder);
    if (!module.generated.empty())
      object["generated"] = RelativeWhereBelow(module.generated, folder);
    object["dependencies"] = module.dependencies;
    object["classpath"] = RelativeWhereBelow(module.class_path, folder);
    top["modules"].push_back(std::move(object));
  }
  return top;
}

}  // namespace

Project ReadProjectFile(const std::filesystem::path& folder) {
  return ProjectFileReader(folder).Read();
}

void WriteProjectFile(const Project& project, const std::filesystem::path& folder) {
  const std::string path = folder / kProjectFile;
  std::string text;
  try {
    text = AsJson(project, folder).dump(2) + "\n";
  } catch (const Json::exception&) {
    throw BadInput("cannot write " + path + ": the build has a path that is not UTF-8");
  }
  const std::string staged = path + "." + std::to_string(getpid());
  if ((std::ofstream(staged, std::ios::binary) << text << std::flush) &&
      std::rename(staged.c_str(), path.c_str()) == 0) {
    return;
  }
  const std::string message = SystemErrorText("write", path);
  unlink(staged.c_str());
  throw BadInput(message);
}

}  // namespace refsynth::cli

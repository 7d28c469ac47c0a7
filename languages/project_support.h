// What the command asks a language about the way its projects are laid out and built. Only clients
// use this: the service is sent the result. All paths are absolute.
#ifndef REFSYNTH_LANGUAGES_PROJECT_SUPPORT_H_
#define REFSYNTH_LANGUAGES_PROJECT_SUPPORT_H_

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages {

// Files that are compiled together.
struct ProjectModule {
  std::string name;
  // Folders or files.
  std::vector<std::string> sources;
  // Sources that the build writes, so that editing them is of no use.
  std::vector<std::string> generated;
  // Names of other modules.
  std::vector<std::string> dependencies;
  std::vector<std::string> class_path;
};

struct Project {
  // 0 or empty for the default.
  uint32_t release = 0;
  std::string encoding;
  std::string jdk;
  std::vector<ProjectModule> modules;
};

struct ToolRun {
  bool succeeded = false;
  // Standard output and standard error together.
  std::string output;
};

// How to ask a build about itself.
struct BuildInquiry {
  std::filesystem::path folder;
  // An empty folder, which the caller removes afterwards.
  std::filesystem::path scratch;
  // Empty to go by the build files.
  std::string tool;
  bool is_offline = false;
  // Runs a program in `folder`, with these variables added to the environment.
  std::function<ToolRun(const std::vector<std::string>& words,
                        const std::map<std::string, std::string>& variables)>
      run;
  std::function<void(const std::string& message)> warn;
};

struct GuessedLayout {
  struct Unit {
    // Empty if no build file is above the unit's files.
    std::string build_folder;
    // The folder of its files, or a pattern for it.
    std::string name;
    // Indexes of all the units that it sees.
    std::vector<uint32_t> dependencies;
  };
  std::vector<Unit> units;
  std::vector<uint32_t> unit_of_file;
};

struct SourceText {
  std::string path;
  // In UTF-8, without markers. It need not parse.
  std::string text;
};

struct ProjectSupport {
  // Whether a file of this name, without its folder, describes a build.
  bool (*is_build_file)(std::string_view name);
  // Whether such a file is likely a script beside the program, whatever spec its ending suggests.
  bool (*is_script)(std::string_view name);
  // Runs the build's code. Throws Error(kBadInput) if the build does not answer.
  Project (*ask_build)(const BuildInquiry& inquiry);
  // The modules, as far as the files' places and text tell them.
  GuessedLayout (*guess_layout)(const std::vector<SourceText>& sources);
  // Equal for two sources of which one is a copy or another version of the other.
  std::string (*identity)(const SourceText& source);
  // For SourceFile::settings.
  std::string (*settings)(const SourceText& source);
};

// For the built-in front end of this name; null if it knows no projects.
const ProjectSupport* FindProjectSupport(std::string_view front_end);

// The one that knows a build file in `folder`; null if none does.
const ProjectSupport* FindProjectSupportIn(const std::filesystem::path& folder);

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_PROJECT_SUPPORT_H_

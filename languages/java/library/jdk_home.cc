#include "languages/java/library/jdk_home.h"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <system_error>

#include "absl/strings/str_split.h"
#include "engine/term/error.h"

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
  throw Error(ErrorKind::kUnavailable,
              origin + " is in " + home.string() +
                  ", which has neither jmods nor lib/modules; give --jdk or set JAVA_HOME to a "
                  "JDK of version 9 or later");
}

std::string JavaHome() {
  const char* const home = secure_getenv("JAVA_HOME");
  return home == nullptr ? "" : home;
}

}  // namespace

bool IsJdkNamed(const std::string& chosen) { return !chosen.empty() || !JavaHome().empty(); }

fs::path FindJdkHome(const std::string& chosen) {
  if (!chosen.empty()) return RequireJdk(chosen, "The chosen JDK");
  if (!JavaHome().empty()) return RequireJdk(JavaHome(), "The JDK of JAVA_HOME");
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
                  : "there are several JDKs in /usr/lib/jvm; choose one by --jdk or JAVA_HOME");
}

std::vector<std::string> ModuleFilesOf(const fs::path& home) {
  std::vector<std::string> files;
  if (!HasModuleFiles(home)) return files;
  for (const fs::path& path : SortedEntries(home / "jmods")) {
    if (path.extension() == ".jmod") files.push_back(path);
  }
  return files;
}

}  // namespace refsynth::languages::java

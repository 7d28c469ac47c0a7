#include "languages/java/project/maven_tool.h"

#include "absl/strings/str_split.h"
#include "languages/java/project/builds.h"

namespace refsynth::languages::java {

ToolRun RunMaven(const BuildInquiry& inquiry, const std::vector<std::string>& arguments) {
  std::vector<std::string> words = {WrapperOr("mvn", "mvnw", inquiry.folder), "--batch-mode",
                                    "--quiet", "-Dstyle.color=never"};
  if (inquiry.is_offline) words.emplace_back("--offline");
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::filesystem::path top = inquiry.folder;
  while (top.has_relative_path() && !Exists(top / ".mvn")) top = top.parent_path();
  return inquiry.run(words, {{"MAVEN_BASEDIR", top.has_relative_path() ? top : inquiry.folder}});
}

std::map<std::string, std::string> MavenFailures(const std::string& output) {
  constexpr std::string_view kBefore = " on project ";
  std::map<std::string, std::string> failures;
  std::string* cause = nullptr;
  for (const absl::string_view piece : absl::StrSplit(output, '\n')) {
    const std::string line(piece);
    const size_t start = line.find(kBefore);
    const size_t end = line.find(": ", start);
    if (line.find("Failed to execute goal") != std::string::npos && end != std::string::npos) {
      cause = &failures[line.substr(start + kBefore.size(), end - start - kBefore.size())];
      *cause = line.substr(end + 2);
    } else if (cause != nullptr && line.starts_with("[ERROR] dependency: ")) {
      // Maven 3.9 lists the artifacts below the line.
      *cause += line.substr(line.find(' '));
    }
  }
  for (auto& [project, text] : failures) text = text.substr(0, text.find(" -> [Help"));
  return failures;
}

}  // namespace refsynth::languages::java

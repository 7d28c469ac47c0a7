#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_TOOL_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_TOOL_H_

#include <map>
#include <string>
#include <vector>

#include "languages/project_support.h"

namespace refsynth::languages::java {

// Runs Maven with the configuration of the inquiry's project, even on a POM elsewhere.
ToolRun RunMaven(const BuildInquiry& inquiry, const std::vector<std::string>& arguments);

// For each project that failed, by its artifact ID, the line that says why.
std::map<std::string, std::string> MavenFailures(const std::string& output);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_TOOL_H_

#include "languages/java/project/support.h"

#include <algorithm>

#include "engine/term/error.h"
#include "languages/java/project/builds.h"
#include "languages/java/project/gradle.h"
#include "languages/java/project/layout.h"
#include "languages/java/project/lombok_config.h"
#include "languages/java/project/maven.h"
#include "languages/java/project/outline.h"

namespace refsynth::languages::java {
namespace {

bool IsBuildFile(std::string_view name) {
  return name == kMavenFile || std::ranges::count(kGradleFiles, name) > 0 ||
         std::ranges::count(kGradleSettingsFiles, name) > 0;
}

bool IsScript(std::string_view name) { return name.ends_with(".py"); }

Project AskBuild(const BuildInquiry& inquiry) {
  const auto has = [&](std::string_view name) { return Exists(inquiry.folder / name); };
  const bool has_gradle =
      std::ranges::any_of(kGradleFiles, has) || std::ranges::any_of(kGradleSettingsFiles, has);
  if (has(kMavenFile) && (inquiry.tool.empty() || inquiry.tool == "maven")) {
    return Summarize(AskMaven(inquiry), inquiry);
  }
  if (has_gradle && (inquiry.tool.empty() || inquiry.tool == "gradle")) {
    return Summarize(AskGradle(inquiry), inquiry);
  }
  throw Error(ErrorKind::kBadInput,
              inquiry.folder.string() + " has no build file of the tool '" + inquiry.tool + "'");
}

}  // namespace

const ProjectSupport kProjectSupport = {&IsBuildFile, &IsScript,      &AskBuild,
                                        &GuessLayout, &PathByPackage, &LombokConfigFor};

}  // namespace refsynth::languages::java

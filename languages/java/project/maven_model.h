// What an effective POM says about compiling its project.
#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_MODEL_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_MODEL_H_

#include <filesystem>
#include <pugixml.hpp>
#include <string>
#include <vector>

#include "languages/java/project/builds.h"

namespace refsynth::languages::java {

struct MavenProject {
  // The element `project`.
  pugi::xml_node pom;
  // "GROUP:ARTIFACT".
  std::string id;
  std::filesystem::path folder;
  std::filesystem::path build_folder;
  // Without names, dependencies and class paths.
  Compilation main;
  Compilation test;
  // Roots that a compiler execution of their own compiles, as for a multi-release jar.
  std::vector<std::string> extra_roots;
  // The goals that generate sources, as Maven's command line spells them.
  std::vector<std::string> generators;

  bool compiles() const;
};

MavenProject ReadMavenProject(pugi::xml_node pom);

// "GROUP:ARTIFACT" of a project, a dependency or a plugin.
std::string MavenId(pugi::xml_node element);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_MODEL_H_

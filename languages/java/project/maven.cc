#include "languages/java/project/maven.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_join.h"
#include "languages/java/project/maven_dependencies.h"
#include "languages/java/project/maven_model.h"
#include "languages/java/project/maven_tool.h"

namespace refsynth::languages::java {
namespace {

constexpr char kEffectivePomGoal[] =
    "org.apache.maven.plugins:maven-help-plugin:3.4.1:effective-pom";

// Returns the version of the JDK that Maven runs on.
uint32_t LoadEffectivePoms(const BuildInquiry& inquiry, pugi::xml_document& document) {
  constexpr std::string_view kVersionLabel = "Java version: ";
  const std::filesystem::path file = inquiry.scratch / "effective.xml";
  const ToolRun run =
      RunMaven(inquiry, {"--show-version", kEffectivePomGoal, "-Doutput=" + file.string()});
  if (!run.succeeded ||
      !document.load_file(file.c_str(), pugi::parse_default | pugi::parse_trim_pcdata)) {
    FailWithOutput("Maven could not describe the build", run.output);
  }
  const size_t label = run.output.find(kVersionLabel);
  if (label == std::string::npos) return 0;
  return JavaVersion(std::string_view(run.output).substr(label + kVersionLabel.size()));
}

std::vector<MavenProject> ReadProjects(const pugi::xml_document& document) {
  const pugi::xml_node list = document.child("projects");
  std::vector<MavenProject> projects;
  std::map<std::string, int> namesakes;
  for (const pugi::xml_node pom : (list.empty() ? document.root() : list).children("project")) {
    projects.push_back(ReadMavenProject(pom));
    ++namesakes[pom.child_value("artifactId")];
  }
  for (MavenProject& project : projects) {
    const std::string artifact = project.pom.child_value("artifactId");
    const std::string name = namesakes[artifact] == 1 ? artifact : project.id;
    project.main.module.name = name + ":main";
    project.test.module.name = name + ":test";
    project.test.module.dependencies = {project.main.module.name};
  }
  return projects;
}

// Runs the goals on their own. The lifecycle would also run what comes before them: formatters
// that rewrite the sources, and checks that reject this JDK or this Maven.
void GenerateSources(const std::vector<MavenProject>& projects, const BuildInquiry& inquiry) {
  std::map<std::vector<std::string>, std::vector<std::string>> ids_by_goals;
  for (const MavenProject& project : projects) {
    if (project.compiles() && !project.generators.empty()) {
      ids_by_goals[project.generators].push_back(project.id);
    }
  }
  for (const auto& [goals, ids] : ids_by_goals) {
    std::vector<std::string> arguments = {"--fail-never", "--projects", absl::StrJoin(ids, ",")};
    arguments.insert(arguments.end(), goals.begin(), goals.end());
    const ToolRun run = RunMaven(inquiry, arguments);
    const std::map<std::string, std::string> failures = MavenFailures(run.output);
    for (const auto& [project, cause] : failures) {
      inquiry.warn(project + " may lack generated sources: " + cause);
    }
    if (failures.empty() && !run.succeeded) {
      inquiry.warn(absl::StrJoin(ids, ", ") + " may lack generated sources: Maven could not run " +
                   absl::StrJoin(goals, " "));
    }
  }
}

bool HasClassOf(const std::filesystem::path& root, const std::vector<std::string>& other_roots) {
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator entry(root, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::filesystem::path& path = entry->path();
    if (path.extension() != ".java" || path.stem().string().ends_with("-info")) continue;
    for (const std::string& other : other_roots) {
      if (Exists(other / path.lexically_relative(root))) return true;
    }
  }
  return false;
}

void AddCompilations(MavenProject& project, const BuildInquiry& inquiry, BuildAnswer& answer) {
  ProjectModule& main = project.main.module;
  AddOnce(main.generated, project.build_folder / "generated-sources");
  AddOnce(project.test.module.generated, project.build_folder / "generated-test-sources");
  std::vector<Compilation> versions;
  for (const std::string& root : project.extra_roots) {
    if (std::ranges::count(main.sources, root) > 0) continue;
    if (!HasClassOf(root, main.sources)) {
      main.sources.push_back(root);
      continue;
    }
    ProjectModule& version = versions.emplace_back(project.main).module;
    version.name += "-" + std::to_string(versions.size() + 1);
    version.sources = {root};
    version.generated.clear();
    version.dependencies.insert(version.dependencies.begin(), main.name);
    inquiry.warn(root + " has other versions of classes of " + main.name +
                 "; renaming in one version does not rename in the other");
  }
  answer.compilations.push_back(std::move(project.main));
  answer.compilations.insert(answer.compilations.end(), versions.begin(), versions.end());
  answer.compilations.push_back(std::move(project.test));
}

}  // namespace

BuildAnswer AskMaven(const BuildInquiry& inquiry) {
  pugi::xml_document document;
  BuildAnswer answer{.jdk_version = LoadEffectivePoms(inquiry, document)};
  std::vector<MavenProject> projects = ReadProjects(document);
  GenerateSources(projects, inquiry);
  ResolveMavenDependencies(projects, inquiry);
  for (MavenProject& project : projects) {
    if (project.compiles()) AddCompilations(project, inquiry, answer);
  }
  return answer;
}

}  // namespace refsynth::languages::java

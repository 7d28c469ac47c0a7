#include "languages/java/project/maven_dependencies.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "languages/java/project/maven_tool.h"

namespace refsynth::languages::java {
namespace {

// Maven may name only one missing dependency of a project in each run.
constexpr int kMostRounds = 12;

constexpr char kScratchBuild[] = R"(<build><plugins><plugin>
  <artifactId>maven-dependency-plugin</artifactId><version>3.6.1</version>
  <executions>
    <execution><id>main</id><phase>compile</phase><goals><goal>build-classpath</goal></goals>
      <configuration><includeScope>compile</includeScope><outputEncoding>UTF-8</outputEncoding>
        <outputFile>${project.basedir}/main.txt</outputFile></configuration></execution>
    <execution><id>test</id><phase>test-compile</phase><goals><goal>build-classpath</goal></goals>
      <configuration><includeScope>test</includeScope><outputEncoding>UTF-8</outputEncoding>
        <outputFile>${project.basedir}/test.txt</outputFile></configuration></execution>
  </executions>
</plugin></plugins></build>)";

void AddTextElement(pugi::xml_node parent, const char* name, const std::string& text) {
  parent.append_child(name).text() = text.c_str();
}

void SavePom(const pugi::xml_document& document, const std::filesystem::path& folder) {
  std::ostringstream text;
  document.save(text, "", pugi::format_raw);
  WriteScratchFile(folder / kMavenFile, text.str());
}

pugi::xml_node StartPom(pugi::xml_document& document) {
  const pugi::xml_node pom = document.append_child("project");
  AddTextElement(pom, "modelVersion", "4.0.0");
  AddTextElement(pom, "packaging", "pom");
  return pom;
}

class ScratchReactor {
 public:
  ScratchReactor(std::vector<MavenProject>& projects, const BuildInquiry& inquiry)
      : projects_(projects),
        inquiry_(inquiry),
        top_(inquiry.scratch / "reactor"),
        lacking_(projects.size()) {
    for (size_t index = 0; index < projects.size(); ++index) {
      const MavenProject& project = projects[index];
      versions_[project.id] = project.pom.child_value("version");
      if (!project.compiles()) continue;
      siblings_[FolderOf(index) / "target/classes"] = project.main.module.name;
      siblings_[FolderOf(index) / "target/test-classes"] = project.test.module.name;
    }
  }

  void Resolve() {
    WriteAggregator();
    std::vector<size_t> pending;
    for (size_t index = 0; index < projects_.size(); ++index) {
      WritePom(index);
      pending.push_back(index);
    }
    ToolRun run;
    for (int round = 0; round < kMostRounds; ++round) {
      run = Run(pending);
      std::erase_if(pending, [&](size_t index) { return Exists(FolderOf(index) / "test.txt"); });
      if (!DropWhatIsMissing(pending, MavenFailures(run.output))) break;
    }
    if (pending.size() == projects_.size()) {
      FailWithOutput("Maven could not resolve the dependencies", run.output);
    }
    std::map<std::string, std::string> failures = MavenFailures(run.output);
    for (const size_t index : pending) {
      inquiry_.warn(projects_[index].id + " has no class path: " + failures[ArtifactOf(index)]);
    }
    for (size_t index = 0; index < projects_.size(); ++index) {
      ReadClassPath(FolderOf(index) / "main.txt", projects_[index].main.module);
      ReadClassPath(FolderOf(index) / "test.txt", projects_[index].test.module);
    }
  }

 private:
  std::filesystem::path FolderOf(size_t index) const { return top_ / std::to_string(index); }
  std::string ArtifactOf(size_t index) const {
    return projects_[index].pom.child_value("artifactId");
  }

  void WriteAggregator() const {
    pugi::xml_document document;
    pugi::xml_node pom = StartPom(document);
    AddTextElement(pom, "groupId", "refsynth.scratch");
    AddTextElement(pom, "artifactId", "reactor");
    AddTextElement(pom, "version", "0");
    const pugi::xml_node modules = pom.append_child("modules");
    for (size_t index = 0; index < projects_.size(); ++index) {
      AddTextElement(modules, "module", std::to_string(index));
    }
    SavePom(document, top_);
  }

  void AddDependency(pugi::xml_node original, const std::set<std::string>& lacking,
                     pugi::xml_node dependencies) const {
    if (lacking.contains(MavenId(original))) return;
    pugi::xml_node dependency = dependencies.append_copy(original);
    const auto sibling = versions_.find(MavenId(original));
    const std::string_view type = original.child_value("type");
    if (sibling != versions_.end() && sibling->second == original.child_value("version") &&
        type != "pom" && type != "test-jar") {
      // The reactor has classes only for a jar, and would look for a war among the installed.
      dependency.remove_child("type");
    }
    for (const std::string& id : lacking) {
      if (dependency.child("exclusions").empty()) dependency.append_child("exclusions");
      const pugi::xml_node exclusion = dependency.child("exclusions").append_child("exclusion");
      AddTextElement(exclusion, "groupId", id.substr(0, id.find(':')));
      AddTextElement(exclusion, "artifactId", id.substr(id.find(':') + 1));
    }
  }

  void WritePom(size_t index) const {
    const pugi::xml_node original = projects_[index].pom;
    pugi::xml_document document;
    pugi::xml_node pom = StartPom(document);
    for (const char* name : {"groupId", "artifactId", "version", "dependencyManagement",
                             "repositories", "pluginRepositories"}) {
      pom.append_copy(original.child(name));
    }
    const pugi::xml_node dependencies = pom.append_child("dependencies");
    for (const pugi::xml_node dependency : original.child("dependencies").children("dependency")) {
      AddDependency(dependency, lacking_[index], dependencies);
    }
    pom.append_buffer(kScratchBuild, sizeof kScratchBuild - 1);
    SavePom(document, FolderOf(index));
  }

  ToolRun Run(const std::vector<size_t>& pending) const {
    std::vector<std::string> arguments = {"--file", top_ / kMavenFile, "--fail-never",
                                          "test-compile"};
    if (pending.size() < projects_.size()) {
      arguments.insert(arguments.end(), {"--also-make", "--projects", absl::StrJoin(pending, ",")});
    }
    return RunMaven(inquiry_, arguments);
  }

  // The coordinates in Maven's complaint, by their ids. Of a chain "a -> b", only b is at fault.
  std::map<std::string, std::string> CulpritsIn(const std::string& complaint) const {
    const std::vector<std::string> words =
        absl::StrSplit(complaint, absl::ByAnyChar(" ,()"), absl::SkipEmpty());
    std::map<std::string, std::string> culprits;
    for (size_t i = 0; i < words.size(); ++i) {
      const std::vector<std::string> parts = absl::StrSplit(words[i], ':', absl::SkipEmpty());
      const bool leads_on = i + 1 < words.size() && words[i + 1] == "->";
      if (parts.size() < 4 || leads_on || words[i].find('/') != std::string::npos) continue;
      const std::string id = parts[0] + ":" + parts[1];
      const auto sibling = versions_.find(id);
      if (sibling != versions_.end() && sibling->second == parts.back()) continue;
      culprits.emplace(id, id + ":" + parts.back());
    }
    return culprits;
  }

  // Returns whether another run could get further.
  bool DropWhatIsMissing(const std::vector<size_t>& pending,
                         const std::map<std::string, std::string>& failures) {
    bool has_dropped = false;
    for (const size_t index : pending) {
      const auto failure = failures.find(ArtifactOf(index));
      if (failure == failures.end() || !failure->second.starts_with("Could not ")) continue;
      for (const auto& [id, coordinates] : CulpritsIn(failure->second)) {
        if (!lacking_[index].insert(id).second) continue;
        inquiry_.warn(ArtifactOf(index) + " lacks " + coordinates + ", which Maven cannot get");
        has_dropped = true;
      }
      WritePom(index);
    }
    return has_dropped;
  }

  void ReadClassPath(const std::filesystem::path& file, ProjectModule& module) const {
    const std::string text = TextOfFile(file);
    for (const absl::string_view piece : absl::StrSplit(text, ':', absl::SkipEmpty())) {
      const std::string entry(piece);
      if (const auto sibling = siblings_.find(entry); sibling != siblings_.end()) {
        AddOnce(module.dependencies, sibling->second);
      } else if (!IsWithin(entry, top_) && !entry.ends_with(".pom")) {
        module.class_path.push_back(entry);
      }
    }
  }

  std::vector<MavenProject>& projects_;
  const BuildInquiry& inquiry_;
  std::filesystem::path top_;
  // Of the projects, by their ids.
  std::map<std::string, std::string> versions_;
  // The names of the modules, by their scratch folders.
  std::map<std::string, std::string> siblings_;
  // For each project, the ids of the dependencies that cannot be had.
  std::vector<std::set<std::string>> lacking_;
};

}  // namespace

void ResolveMavenDependencies(std::vector<MavenProject>& projects, const BuildInquiry& inquiry) {
  ScratchReactor(projects, inquiry).Resolve();
}

}  // namespace refsynth::languages::java

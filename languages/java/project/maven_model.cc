#include "languages/java/project/maven_model.h"

#include <algorithm>
#include <array>

namespace refsynth::languages::java {
namespace {

constexpr std::string_view kCompilerPlugin = "org.apache.maven.plugins:maven-compiler-plugin";
constexpr std::string_view kHelperPlugin = "org.codehaus.mojo:build-helper-maven-plugin";

// A POM does not show a goal's default phase. These, and those that start with "generate", are
// bound to one that generates sources.
constexpr auto kGeneratingGoals = std::to_array<std::string_view>(
    {"filter-sources", "filter-test-sources", "antlr", "antlr4", "javacc", "jjtree-javacc", "xjc",
     "wsimport", "wsdl2java", "schema", "protocol", "idl-protocol"});
// These rewrite sources, whatever phase they are bound to.
constexpr auto kRewritingGoals = std::to_array<std::string_view>(
    {"apply", "format", "sort", "write", "update-file-header", "run-no-fork", "runNoFork"});

std::filesystem::path FolderOfProject(pugi::xml_node build) {
  // Maven has made these absolute. The first is the one that builds change least.
  for (const char* name : {"scriptSourceDirectory", "directory", "sourceDirectory"}) {
    for (std::filesystem::path folder = build.child_value(name); folder.has_relative_path();) {
      folder = folder.parent_path();
      if (Exists(folder / kMavenFile)) return folder;
    }
  }
  return std::filesystem::path(build.child_value("directory")).parent_path();
}

class PomReader {
 public:
  explicit PomReader(pugi::xml_node pom) : project_{pom, MavenId(pom)} {}

  MavenProject Read() {
    const pugi::xml_node build = project_.pom.child("build");
    project_.folder = FolderOfProject(build);
    project_.build_folder = Absolute(build.child_value("directory"));
    AddRoot(project_.main, build.child_value("sourceDirectory"));
    AddRoot(project_.test, build.child_value("testSourceDirectory"));
    for (const pugi::xml_node plugin : build.child("plugins").children("plugin")) {
      for (const pugi::xml_node execution : plugin.child("executions").children("execution")) {
        if (std::string_view(execution.child_value("phase")) == "none") continue;
        plugin_ = plugin;
        execution_ = execution;
        for (const pugi::xml_node goal : execution.child("goals").children("goal")) {
          ReadGoal(goal.child_value());
        }
      }
    }
    return std::move(project_);
  }

 private:
  std::string Absolute(const char* path) const {
    const std::filesystem::path normal = (project_.folder / path).lexically_normal();
    return normal.has_filename() ? normal : normal.parent_path();
  }

  void AddRoot(Compilation& compilation, const char* path) const {
    if (*path == '\0') return;
    const std::string root = Absolute(path);
    ProjectModule& module = compilation.module;
    AddOnce(IsWithin(root, project_.build_folder) ? module.generated : module.sources, root);
  }

  pugi::xml_node Parameter(const char* name) const {
    const pugi::xml_node own = execution_.child("configuration").child(name);
    return own.empty() ? plugin_.child("configuration").child(name) : own;
  }

  std::string Setting(const char* parameter, const std::string& property) const {
    const std::string value = Parameter(parameter).child_value();
    return !value.empty() && !value.starts_with("${")
               ? value
               : project_.pom.child("properties").child_value(property.c_str());
  }

  uint32_t CompilerVersion(const char* parameter, const char* test_parameter, bool is_test) const {
    const auto read = [&](const char* name) {
      return JavaVersion(Setting(name, std::string("maven.compiler.") + name));
    };
    return is_test && read(test_parameter) != 0 ? read(test_parameter) : read(parameter);
  }

  void ReadCompiler(bool is_test) {
    Compilation& compilation = is_test ? project_.test : project_.main;
    compilation.release =
        std::max(compilation.release, CompilerVersion("release", "testRelease", is_test));
    compilation.source_level =
        std::max(compilation.source_level, CompilerVersion("source", "testSource", is_test));
    compilation.encoding = Setting("encoding", "project.build.sourceEncoding");
    for (const pugi::xml_node root : Parameter("compileSourceRoots").children()) {
      if (is_test || IsWithin(Absolute(root.child_value()), project_.build_folder)) {
        AddRoot(compilation, root.child_value());
      } else if (*root.child_value() != '\0') {
        AddOnce(project_.extra_roots, Absolute(root.child_value()));
      }
    }
  }

  bool Generates(const std::string& goal) const {
    const pugi::xml_node output = Parameter("outputDirectory");
    if (std::ranges::count(kRewritingGoals, goal) > 0 ||
        MavenId(plugin_).starts_with("org.openrewrite") ||
        (!output.empty() && !IsWithin(Absolute(output.child_value()), project_.build_folder))) {
      return false;
    }
    const std::string_view phase = execution_.child_value("phase");
    if (!phase.empty()) return phase == "generate-sources" || phase == "generate-test-sources";
    return goal.starts_with("generate") || std::ranges::count(kGeneratingGoals, goal) > 0 ||
           MavenId(plugin_).find("protobuf") != std::string::npos;
  }

  void ReadGoal(const std::string& goal) {
    const std::string plugin = MavenId(plugin_);
    if (plugin == kCompilerPlugin) {
      ReadCompiler(goal == "testCompile");
    } else if (plugin == kHelperPlugin) {
      if (goal != "add-source" && goal != "add-test-source") return;
      for (const pugi::xml_node source : Parameter("sources").children()) {
        AddRoot(goal == "add-source" ? project_.main : project_.test, source.child_value());
      }
    } else if (Generates(goal)) {
      const std::string id = execution_.child("id").text().as_string("default");
      project_.generators.push_back(plugin + ":" + goal + "@" + id);
    }
  }

  MavenProject project_;
  // Those of the goal that is being read.
  pugi::xml_node plugin_;
  pugi::xml_node execution_;
};

}  // namespace

bool MavenProject::compiles() const {
  return std::string_view(pom.child_value("packaging")) != "pom" ||
         std::ranges::any_of(main.module.sources, Exists) ||
         std::ranges::any_of(test.module.sources, Exists);
}

MavenProject ReadMavenProject(pugi::xml_node pom) { return PomReader(pom).Read(); }

std::string MavenId(pugi::xml_node element) {
  // Only a plugin may leave its group out.
  return std::string(element.child("groupId").text().as_string("org.apache.maven.plugins")) + ":" +
         element.child_value("artifactId");
}

}  // namespace refsynth::languages::java

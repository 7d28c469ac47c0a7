#include "languages/java/project/gradle.h"

#include <map>
#include <set>

#include "absl/strings/str_split.h"

namespace refsynth::languages::java {
namespace {

// For Gradle 4.4 and later. Each project describes itself, since newer versions let no other
// resolve its dependencies. Its answer is a file of keys and values, each ended by a zero byte.
constexpr std::string_view kInitScript = R"groovy(
def describeClassPath = { project, set, say ->
  try {
    set.compileClasspath.files.each { say('entry', it) }
  } catch (Exception failure) {
    def configuration = project.configurations.getByName(set.compileClasspathConfigurationName)
    def artifacts = configuration.incoming.artifactView { it.lenient(true) }.artifacts
    artifacts.artifacts.each { say('entry', it.file) }
    def failures = artifacts.failures ?: [failure]
    failures.each { say('failure', it.message.readLines()[0]) }
    // What the build adds by hand went with the failure.
    if (set.name != 'main') project.sourceSets.findByName('main')?.output?.each { say('entry', it) }
  }
}

def describe = { project, set, say ->
  say('module', (project.parent ? project.path.substring(1) : project.name) + ':' + set.name)
  def built = project.buildDir.toPath()
  set.java.srcDirs.each { say(it.toPath().startsWith(built) ? 'generated' : 'source', it) }
  set.output.each { say('output', it) }
  project.tasks.withType(org.gradle.jvm.tasks.Jar).toList().each { jar ->
    def inputs = jar.taskDependencies.getDependencies(jar)*.path
    def prefix = project.parent ? project.path + ':' : ':'
    if (prefix + set.classesTaskName in inputs || prefix + set.compileJavaTaskName in inputs) {
      jar.outputs.files.each { say('output', it) }
    }
  }
  def compiler = project.tasks.getByName(set.compileJavaTaskName)
  def options = compiler.options
  def arguments = options.compilerArgs*.toString()
  if ('--release' in arguments) say('release', arguments[arguments.indexOf('--release') + 1])
  if (options.hasProperty('release') && options.release.present) {
    say('release', options.release.get())
  }
  say('level', compiler.sourceCompatibility)
  say('encoding', options.encoding ?: '')
  describeClassPath(project, set, say)
}

allprojects { project ->
  project.tasks.create('refsynthDescribe').doLast {
    def text = new StringBuilder()
    def say = { key, value -> text << key << '\0' << value.toString() << '\0' }
    say('jdk', System.getProperty('java.specification.version'))
    if (project.plugins.hasPlugin(JavaBasePlugin)) {
      project.sourceSets.each { describe(project, it, say) }
    }
    def name = 'p' + URLEncoder.encode(project.path, 'UTF-8')
    new File(project.property('refsynthAnswers').toString(), name).setText(text.toString(), 'UTF-8')
  }
}
)groovy";

class GradleAnswerReader {
 public:
  explicit GradleAnswerReader(const BuildInquiry& inquiry) : inquiry_(inquiry) {}

  void Read(const std::string& text) {
    const std::vector<std::string> fields = absl::StrSplit(text, '\0');
    for (size_t i = 0; i + 1 < fields.size(); i += 2) Take(fields[i], fields[i + 1]);
  }

  // An entry that a source set produces stands for that source set, built or not.
  BuildAnswer Finish() {
    for (Compilation& compilation : answer_.compilations) {
      ProjectModule& module = compilation.module;
      std::erase_if(module.class_path, [&](const std::string& entry) {
        const auto [first, end] = producers_.equal_range(entry);
        for (auto producer = first; producer != end; ++producer) {
          if (producer->second != module.name) AddOnce(module.dependencies, producer->second);
        }
        return first != end;
      });
    }
    return std::move(answer_);
  }

 private:
  void Take(const std::string& key, const std::string& value) {
    if (key == "jdk") answer_.jdk_version = JavaVersion(value);
    if (key == "module") {
      std::string name = value;
      // The root project may share its name with one below it.
      while (!names_.insert(name).second) name.insert(0, ":");
      answer_.compilations.push_back({.module = {.name = name}});
    }
    if (answer_.compilations.empty()) return;
    Compilation& compilation = answer_.compilations.back();
    ProjectModule& module = compilation.module;
    if (key == "source") AddOnce(module.sources, value);
    if (key == "generated") AddOnce(module.generated, value);
    if (key == "entry") AddOnce(module.class_path, value);
    if (key == "output") producers_.emplace(value, module.name);
    if (key == "release") compilation.release = JavaVersion(value);
    if (key == "level") compilation.source_level = JavaVersion(value);
    if (key == "encoding") compilation.encoding = value;
    if (key == "failure") inquiry_.warn(module.name + " lacks a dependency: " + value);
  }

  const BuildInquiry& inquiry_;
  BuildAnswer answer_;
  std::set<std::string> names_;
  std::multimap<std::string, std::string> producers_;
};

}  // namespace

BuildAnswer AskGradle(const BuildInquiry& inquiry) {
  const std::filesystem::path answers = inquiry.scratch / "answers";
  const std::filesystem::path script = inquiry.scratch / "describe.gradle";
  WriteScratchFile(script, kInitScript);
  std::filesystem::create_directory(answers);
  std::vector<std::string> words = {WrapperOr("gradle", "gradlew", inquiry.folder),
                                    "--quiet",
                                    "--no-daemon",
                                    "--console=plain",
                                    "--init-script",
                                    script,
                                    "--project-cache-dir",
                                    inquiry.scratch / "cache",
                                    "-PrefsynthAnswers=" + answers.string(),
                                    "-Dorg.gradle.configuration-cache=false",
                                    "-Dorg.gradle.unsafe.configuration-cache=false",
                                    "-Dorg.gradle.unsafe.isolated-projects=false",
                                    "refsynthDescribe"};
  if (inquiry.is_offline) words.emplace_back("--offline");
  const ToolRun run = inquiry.run(words, {});
  if (!run.succeeded) FailWithOutput("Gradle could not describe the build", run.output);
  const std::set<std::filesystem::path> files(std::filesystem::directory_iterator(answers), {});
  GradleAnswerReader reader(inquiry);
  for (const std::filesystem::path& file : files) reader.Read(TextOfFile(file));
  return reader.Finish();
}

}  // namespace refsynth::languages::java

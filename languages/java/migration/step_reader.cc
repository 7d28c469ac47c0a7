#include "languages/java/migration/step_reader.h"

#include <algorithm>
#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "engine/term/error.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java::migration {
namespace {

// Hands each option out once, so that the unknown ones are left over.
class Options {
 public:
  explicit Options(const YAML::Node& options) {
    if (options.IsNull()) return;
    if (!options.IsMap()) throw Error(ErrorKind::kBadInput, "its options must be a map");
    for (const auto& option : options) {
      if (!values_.emplace(option.first.Scalar(), option.second).second) {
        throw Error(ErrorKind::kBadInput,
                    "the option " + option.first.Scalar() + " is given twice");
      }
    }
  }

  std::optional<std::string> Take(const std::string& key) {
    const auto entry = values_.extract(key);
    if (entry.empty() || entry.mapped().IsNull()) return std::nullopt;
    if (!entry.mapped().IsScalar()) throw Error(ErrorKind::kBadInput, key + " must be one value");
    return std::string(absl::StripAsciiWhitespace(entry.mapped().Scalar()));
  }

  std::string Text(const std::string& key) {
    std::optional<std::string> text = Take(key);
    if (!text) throw Error(ErrorKind::kBadInput, "the option " + key + " is missing");
    return std::move(*text);
  }

  bool Flag(const std::string& key) {
    const std::optional<std::string> text = Take(key);
    bool value = false;
    if (text && !YAML::convert<bool>::decode(YAML::Node(*text), value)) {
      throw Error(ErrorKind::kBadInput, key + " must be true or false, and not '" + *text + "'");
    }
    return value;
  }

  std::string Name(const std::string& key, const std::string& noun) {
    std::string text = Text(key);
    const std::vector<std::string> words = absl::StrSplit(text, '.');
    const auto is_name = [](auto& word) { return IsIdentifier(word) && !IsKeyword(word); };
    if (noun == "class" && IsPrimitiveOrArray(text)) {
      Object(text + " is no class");
    } else if (noun == "package" && text.empty()) {
      Object("refsynth does not change the unnamed package");
    } else if (!std::ranges::all_of(words, is_name) || (noun == "method" && words.size() > 1)) {
      throw Error(ErrorKind::kBadInput, key + ": '" + text + "' cannot be the name of a " + noun);
    }
    return text;
  }

  void Object(std::string obstacle) { obstacles_.push_back(std::move(obstacle)); }

  std::string Obstacles() && {
    for (const auto& [key, value] : values_) Object("refsynth does not know the option " + key);
    return absl::StrJoin(obstacles_, ", and ");
  }

 private:
  static bool IsPrimitiveOrArray(std::string_view type) {
    constexpr std::string_view kPrimitives[] = {"boolean", "byte",  "short",  "char", "int",
                                                "long",    "float", "double", "void"};
    return type.ends_with("[]") || std::ranges::count(kPrimitives, type) != 0;
  }

  std::map<std::string, YAML::Node> values_;
  std::vector<std::string> obstacles_;
};

Step ReadTypeStep(Options& options) {
  return {.kind = Step::Kind::kType,
          .from = ClassName::Parse(options.Name("oldFullyQualifiedTypeName", "class")),
          .to = ClassName::Parse(options.Name("newFullyQualifiedTypeName", "class")),
          .ignores_definition = options.Flag("ignoreDefinition")};
}

Step ReadPackageStep(Options& options) {
  Step step{.kind = Step::Kind::kPackage, .is_recursive = options.Flag("recursive")};
  step.from.package = options.Name("oldPackageName", "package");
  step.to.package = options.Name("newPackageName", "package");
  return step;
}

Step ReadPatternOf(Step::Kind kind, Options& options) {
  MethodPattern pattern(options.Text("methodPattern"));
  if (pattern.is_of_constructor()) options.Object("refsynth does not change constructors");
  const bool matches_overrides = options.Flag("matchOverrides");
  return {.kind = kind, .pattern = std::move(pattern), .matches_overrides = matches_overrides};
}

Step ReadMethodNameStep(Options& options) {
  Step step = ReadPatternOf(Step::Kind::kMethodName, options);
  step.new_name = options.Name("newMethodName", "method");
  step.ignores_definition = options.Flag("ignoreDefinition");
  return step;
}

Step ReadStaticTargetStep(Options& options) {
  Step step = ReadPatternOf(Step::Kind::kStaticTarget, options);
  step.to = ClassName::Parse(options.Name("fullyQualifiedTargetTypeName", "class"));
  // This changes no text, and the result is bound with the type that the new method has.
  options.Take("returnType");
  // An unknown call that may match is refused either way.
  options.Flag("matchUnknownTypes");
  return step;
}

}  // namespace

StepReading ReadStep(const std::string& name, const YAML::Node& options) {
  constexpr std::pair<std::string_view, Step (*)(Options&)> kReaders[] = {
      {"org.openrewrite.java.ChangeType", ReadTypeStep},
      {"org.openrewrite.java.ChangePackage", ReadPackageStep},
      {"org.openrewrite.java.ChangeMethodName", ReadMethodNameStep},
      {"org.openrewrite.java.ChangeMethodTargetToStatic", ReadStaticTargetStep}};
  for (const auto& [known, read] : kReaders) {
    if (name != known) continue;
    Options given(options);
    StepReading reading{read(given)};
    reading.obstacle = std::move(given).Obstacles();
    return reading;
  }
  return {.obstacle = "it is neither a step that refsynth runs nor a recipe of this file"};
}

}  // namespace refsynth::languages::java::migration

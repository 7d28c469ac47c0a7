#include "languages/java/lombok/lowering.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "languages/java/lombok/features.h"

namespace refsynth::languages::java::lombok {
namespace {

// These add nothing that a name could mean, whatever their options are.
constexpr auto kHarmless = std::to_array<std::string_view>(
    {"Builder.Default", "EqualsAndHashCode.Exclude", "Generated", "Jacksonized", "NonFinal",
     "NonNull", "PackagePrivate", "SneakyThrows", "Tolerate", "ToString.Exclude",
     "ToString.Include", "EqualsAndHashCode.Include"});

constexpr auto kModelled = std::to_array<std::string_view>({"Accessors",
                                                            "AllArgsConstructor",
                                                            "Builder",
                                                            "Builder.ObtainVia",
                                                            "Cleanup",
                                                            "CommonsLog",
                                                            "CustomLog",
                                                            "Data",
                                                            "EqualsAndHashCode",
                                                            "FieldDefaults",
                                                            "Flogger",
                                                            "Getter",
                                                            "JBossLog",
                                                            "Locked",
                                                            "Locked.Read",
                                                            "Locked.Write",
                                                            "Log",
                                                            "Log4j",
                                                            "Log4j2",
                                                            "NoArgsConstructor",
                                                            "RequiredArgsConstructor",
                                                            "Setter",
                                                            "Singular",
                                                            "Slf4j",
                                                            "Synchronized",
                                                            "ToString",
                                                            "UtilityClass",
                                                            "Value",
                                                            "With",
                                                            "Wither",
                                                            "XSlf4j"});

// By their nodes, so that a class comes after those inside it.
using Classes = std::map<NodeId, Class>;

// In `onMethod_ = @A` and `onMethod = @__(@A)`, the names with underscores are declared nowhere.
void DropPlaceholders(File& file, NodeId annotation) {
  const Tree& tree = file.tree;
  for (const NodeId element : tree.Children(annotation - 1)) {
    const auto [name, value] = Parts<2>(tree, element);
    const std::string_view option = tree.Text(name);
    if (!option.starts_with("on") || option.starts_with("only")) continue;
    if (option.ends_with('_')) {
      file.patch.Replace(name, String(option.substr(0, option.size() - 1), tree[name].range));
    } else if (IsApply(tree, value, "Nested")) {
      Terms inside;
      for (const NodeId inner : tree.Children(value - 2)) inside.push_back(Keep(inner - 1));
      file.patch.Replace(value, Apply("Elements", {List(std::move(inside))}, tree[value].range));
    }
  }
}

// Gives why the annotation's effect is not known, or "".
std::string DoubtAbout(File& file, NodeId annotation) {
  const std::string name = file.imports.LombokName(Parts<2>(file.tree, annotation)[0]);
  if (name.empty() || std::ranges::count(kHarmless, name) > 0) return "";
  DropPlaceholders(file, annotation);
  if (std::ranges::count(kModelled, name) == 0) {
    return "refsynth does not know what Lombok's @" + name + " adds or changes";
  }
  if (!file.config.unknown_line().empty()) {
    return "refsynth does not know what `" + file.config.unknown_line() +
           "` in lombok.config does to @" + name;
  }
  return Annotation(file, annotation).IsReadable()
             ? ""
             : "an option of Lombok's @" + name + " is no plain literal";
}

Classes ReadClasses(File& file) {
  const Tree& tree = file.tree;
  Classes classes;
  // What has been passed, and belongs to a class that is still to come.
  std::vector<NodeId> homeless;
  for (NodeId node = 0; node < tree.size(); ++node) {
    file.polling.Tick();
    if (IsApply(tree, node, "Annotation")) homeless.push_back(node);
    if (!IsApply(tree, node, "ClassDecl") && !IsApply(tree, node, "Anonymous")) continue;
    Class& type = classes.try_emplace(node, file, node).first->second;
    for (; !homeless.empty() && homeless.back() >= tree.First(node); homeless.pop_back()) {
      if (const auto inner = classes.find(homeless.back()); inner != classes.end()) {
        inner->second.outer = &type;
        if (inner->second.binary == type.binary + "$" + inner->second.name.text) {
          type.inner_classes.emplace(inner->second.name.text, &inner->second);
        }
      } else if (const std::string doubt = DoubtAbout(file, homeless.back()); !doubt.empty()) {
        type.Unforeseen(doubt);
      }
    }
    homeless.push_back(node);
  }
  return classes;
}

}  // namespace

bool MayApply(std::string_view settings, std::string_view text) {
  // These two settings need no annotation.
  return text.find("lombok") != std::string_view::npos ||
         Folded(settings).find("fielddefaults.default") != std::string::npos;
}

Tree Lower(const Tree& tree, std::string_view settings, std::string_view text,
           const Budget& budget) {
  File file(tree, text, settings, budget);
  Classes classes = ReadClasses(file);
  for (auto& [node, type] : classes) {
    ChangeModifiers(type);
    AddBuilders(type);
    AddConstructors(type);
    AddAccessors(type);
    AddObjectMethods(type);
    AddFields(type);
    AddPins(type);
  }
  for (auto& [node, type] : classes) type.Finish();
  LowerLocals(file);
  return file.patch.AppliedTo(tree, budget);
}

}  // namespace refsynth::languages::java::lombok

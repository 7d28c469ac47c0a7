#include "languages/java/lombok/imports.h"

#include <algorithm>
#include <array>
#include <vector>

#include "languages/java/lombok/patch.h"

namespace refsynth::languages::java::lombok {
namespace {

// What an import on demand can bring in, as of Lombok 1.18.42.
constexpr auto kLombokClasses =
    std::to_array<std::string_view>({"lombok.AllArgsConstructor",
                                     "lombok.Builder",
                                     "lombok.Builder.Default",
                                     "lombok.Builder.ObtainVia",
                                     "lombok.Cleanup",
                                     "lombok.CustomLog",
                                     "lombok.Data",
                                     "lombok.Delegate",
                                     "lombok.EqualsAndHashCode",
                                     "lombok.EqualsAndHashCode.Exclude",
                                     "lombok.EqualsAndHashCode.Include",
                                     "lombok.Getter",
                                     "lombok.Locked",
                                     "lombok.Locked.Read",
                                     "lombok.Locked.Write",
                                     "lombok.NoArgsConstructor",
                                     "lombok.NonNull",
                                     "lombok.RequiredArgsConstructor",
                                     "lombok.Setter",
                                     "lombok.Singular",
                                     "lombok.Synchronized",
                                     "lombok.ToString",
                                     "lombok.ToString.Exclude",
                                     "lombok.ToString.Include",
                                     "lombok.Value",
                                     "lombok.With",
                                     "lombok.val",
                                     "lombok.var",
                                     "lombok.experimental.Accessors",
                                     "lombok.experimental.Delegate",
                                     "lombok.experimental.ExtensionMethod",
                                     "lombok.experimental.FieldDefaults",
                                     "lombok.experimental.FieldNameConstants",
                                     "lombok.experimental.Helper",
                                     "lombok.experimental.NonFinal",
                                     "lombok.experimental.PackagePrivate",
                                     "lombok.experimental.StandardException",
                                     "lombok.experimental.SuperBuilder",
                                     "lombok.experimental.Tolerate",
                                     "lombok.experimental.UtilityClass",
                                     "lombok.experimental.WithBy",
                                     "lombok.experimental.Wither",
                                     "lombok.experimental.var",
                                     "lombok.extern.apachecommons.CommonsLog",
                                     "lombok.extern.flogger.Flogger",
                                     "lombok.extern.java.Log",
                                     "lombok.extern.jbosslog.JBossLog",
                                     "lombok.extern.log4j.Log4j",
                                     "lombok.extern.log4j.Log4j2",
                                     "lombok.extern.slf4j.Slf4j",
                                     "lombok.extern.slf4j.XSlf4j"});

std::string WithoutPackage(std::string_view name) {
  while (name.find('.') != std::string_view::npos && name[0] >= 'a') {
    name.remove_prefix(name.find('.') + 1);
  }
  return std::string(name);
}

}  // namespace

std::string Dotted(const Tree& tree, NodeId type_name) {
  std::vector<std::string_view> words;
  for (; !IsApply(tree, type_name, "TypeId"); type_name = tree.Children(type_name)[0]) {
    words.push_back(tree.Text(type_name - 1));
  }
  std::string dotted(tree.Text(type_name - 1));
  for (; !words.empty(); words.pop_back()) dotted.append(".").append(words.back());
  return dotted;
}

Imports::Imports(const Tree& file) : file_(file) {
  const auto parts = Parts<6>(file, file.root());
  on_demand_ = {"java.lang", std::string(file.Text(parts[0]))};
  for (const NodeId import : file.Children(parts[3])) {
    const std::string_view kind = file.Text(import);
    if (kind == "ImportModule") continue;
    const std::string name = Dotted(file, file.Children(import)[0]);
    if (kind.starts_with("ImportAll")) {
      on_demand_.insert(name);
    } else if (kind == "ImportType" || name.starts_with("lombok.")) {
      single_.emplace(name.substr(name.rfind('.') + 1), name);
    }
  }
  FindDeclared();
}

void Imports::FindDeclared() {
  for (NodeId list = 0; list < file_.size(); ++list) {
    if (file_[list].kind != NodeKind::kList) continue;
    for (NodeId element : file_.Children(list)) {
      if (IsApply(file_, element, "LocalClass")) --element;
      if (!IsApply(file_, element, "ClassDecl")) continue;
      declared_.emplace(file_.Text(Parts<8>(file_, element)[2]), list);
    }
  }
}

bool Imports::IsDeclared(const std::string& name, NodeId use) const {
  const auto [first, last] = declared_.equal_range(name);
  return std::any_of(first, last, [&](const auto& entry) {
    return file_.First(entry.second) <= use && use < entry.second;
  });
}

bool Imports::IsOnDemand(const std::string& written, std::string_view qualified) const {
  if (qualified.size() <= written.size() || !qualified.ends_with(written)) return false;
  qualified.remove_suffix(written.size());
  return qualified.ends_with('.') &&
         on_demand_.contains(std::string(qualified.substr(0, qualified.size() - 1)));
}

std::string Imports::Expanded(const std::string& written, NodeId use) const {
  const std::string first = written.substr(0, written.find('.'));
  if (IsDeclared(first, use)) return "";
  const auto found = single_.find(first);
  return found == single_.end() ? written : found->second + written.substr(first.size());
}

bool Imports::Means(NodeId type_name, std::string_view qualified) const {
  const std::string written = Dotted(file_, type_name);
  const std::string name = Expanded(written, type_name);
  return name == qualified || (name == written && IsOnDemand(written, qualified));
}

std::string Imports::LombokName(NodeId type_name) const {
  const std::string written = Dotted(file_, type_name);
  const std::string name = Expanded(written, type_name);
  if (name.starts_with("lombok.")) return WithoutPackage(name);
  if (name != written) return "";
  const auto* const found = std::ranges::find_if(
      kLombokClasses, [&](std::string_view known) { return IsOnDemand(written, known); });
  return found == kLombokClasses.end() ? "" : WithoutPackage(*found);
}

}  // namespace refsynth::languages::java::lombok

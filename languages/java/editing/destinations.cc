#include "languages/java/editing/destinations.h"

#include <algorithm>
#include <set>

#include "languages/java/editing/packages.h"
#include "languages/java/library/class_library.h"

namespace refsynth::languages::java {
namespace {

void RefuseDestination(Refusal::Reason reason, std::string message, Node name, Plan& plan) {
  if (std::ranges::count(plan.refusals, message, &Refusal::message) > 0) return;
  plan.refusals.push_back({reason,
                           std::move(message),
                           std::nullopt,
                           std::nullopt,
                           {name.workspace().ToFile(name.span())}});
}

bool IsDescriptor(const Workspace& workspace, uint32_t file) {
  return !workspace.WhyLeftOut(file) && !Node::Root(workspace, file)[5].children().empty();
}

}  // namespace

bool HasPackage(const Workspace& workspace, const std::string& package) {
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    if (PackageOfFile(workspace, file) == package) return true;
  }
  return false;
}

void CheckNewPackage(const Declaration& type, const std::string& package, Plan& plan) {
  const Workspace& workspace = type.name.workspace();
  const Library* library = workspace.program().library.get();
  if (library == nullptr) return;
  const std::string name = package + "." + std::string(type.name.text());
  // The sources of the JDK itself may move between its packages.
  if ((package.starts_with("java.") || IsPlatformPackage(*library, package)) &&
      !HasPackage(workspace, package)) {
    RefuseDestination(Refusal::Reason::kIllegalName,
                      "`" + package + "` belongs to the JDK; choose another package", type.name,
                      plan);
  } else if (library->NameOf(name)) {
    RefuseDestination(Refusal::Reason::kDuplicate,
                      "a library has a class `" + name + "` too; choose another package", type.name,
                      plan);
  }
}

void CheckExports(const Analysis& analysis, const Declaration& moved, const std::string& package,
                  uint32_t destination, Plan& plan) {
  const Workspace& workspace = analysis.workspace();
  const std::vector<SourceFile>& files = workspace.program().files;
  const uint32_t origin = moved.name.site().file;
  const std::string name = "`" + std::string(moved.name.text()) + "`";
  std::set<std::string> offered;
  size_t descriptors = 0;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    if (!IsDescriptor(workspace, file)) continue;
    ++descriptors;
    if (files[file].module != files[destination].module) continue;
    if (files[origin].module != files[destination].module) {
      return RefuseDestination(Refusal::Reason::kNewError,
                               name +
                                   " would enter a named module, whose `requires` refsynth does "
                                   "not check; move it by hand",
                               moved.name, plan);
    }
    for (const PackageMention& mention : PackageMentionsIn(analysis, file)) {
      if (mention.kind == PackageMention::Kind::kAlone) offered.insert(mention.package);
    }
  }
  const bool is_public = moved.node[0][0].Is("IsPublic");
  if (!is_public || !offered.contains(PackageOfFile(workspace, origin)) ||
      offered.contains(package))
    return;
  const std::string message = name + " leaves the packages that its module exports or opens";
  if (descriptors > 1) {
    return RefuseDestination(Refusal::Reason::kUnreachable,
                             message + "; add `" + package + "` to them first", moved.name, plan);
  }
  plan.notes.push_back({spec::Severity::kNote, message, workspace.ToFile(moved.name.span())});
}

}  // namespace refsynth::languages::java

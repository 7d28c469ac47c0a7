// The features that change written declarations.
#include "languages/java/lombok/features.h"
#include "languages/java/source/constancy.h"

namespace refsynth::languages::java::lombok {
namespace {

// The arguments of the constructor Modifiers.
enum Modifier : uint8_t { kVisibility, kStatic, kFinal };

void Set(File& file, NodeId modifiers, Modifier which, std::string_view value) {
  file.patch.Replace(Parts<6>(file.tree, modifiers)[which], Apply(value));
}

void MakeUtilityClass(Class& type, NodeId modifiers, NodeId members) {
  File& file = type.file;
  Set(file, modifiers, kFinal, "Yes");
  if (type.outer != nullptr) Set(file, modifiers, kStatic, "Yes");
  for (const NodeId member : file.tree.Children(members)) {
    const std::string_view sort = file.tree.Text(member);
    if (sort == "FieldDecl" || sort == "MethodDecl" || sort == "ClassDecl") {
      Set(file, file.tree.Children(member)[0], kStatic, "Yes");
    }
  }
  for (Variable& field : type.fields) field.is_static = true;
  if (!type.HasConstructor()) type.AddConstructor("IsPrivate", {});
}

void ApplyFieldDefaults(Class& type) {
  File& file = type.file;
  const bool is_value = static_cast<bool>(type.Annotated("Value"));
  const Annotation defaults = type.Annotated("FieldDefaults");
  const bool all_private = file.config.Flag("lombok.fielddefaults.defaultprivate").value_or(false);
  const bool all_final = file.config.Flag("lombok.fielddefaults.defaultfinal").value_or(false);
  std::string_view level = defaults.Access("level", all_private ? "IsPrivate" : "");
  if (is_value && level.empty()) level = "IsPrivate";
  const bool makes_final = is_value || defaults.Flag("makeFinal").value_or(all_final);
  for (Variable& field : type.fields) {
    if (!field.modifiers || !field.declarator || !field.IsProperty()) continue;
    const NodeId visibility = Parts<6>(file.tree, *field.modifiers)[kVisibility];
    if (!level.empty() && file.tree.Text(visibility) == "IsPackage" &&
        !type.Annotated(field, "PackagePrivate")) {
      Set(file, *field.modifiers, kVisibility, level);
    }
    if (makes_final && !type.Annotated(field, "NonFinal")) {
      field.is_final = true;
      Set(file, *field.modifiers, kFinal, "Yes");
      MakeFinal(file, *field.declarator);
    }
  }
}

}  // namespace

void MakeFinal(File& file, NodeId declarator) {
  const auto [name, position, brackets, constant, assigns, value] = Parts<6>(file.tree, declarator);
  if (file.tree[value].arity() == 0) return;
  file.patch.Replace(constant, Apply(ConstancyOf(file.tree, value - 1)));
}

void ChangeModifiers(Class& type) {
  File& file = type.file;
  if (type.modifiers && type.members && type.Annotated("UtilityClass")) {
    MakeUtilityClass(type, *type.modifiers, *type.members);
  }
  if (type.modifiers && type.Annotated("Value") && !type.Annotated("NonFinal")) {
    type.is_final = true;
    Set(file, *type.modifiers, kFinal, "Yes");
  }
  ApplyFieldDefaults(type);
  for (Variable& field : type.fields) {
    if (!field.declarator) continue;
    const auto [name, position, brackets, constant, assigns, value] =
        Parts<6>(file.tree, *field.declarator);
    // Lombok moves these initializers into methods.
    const bool is_default = type.Annotated(field, "Builder.Default") && type.Annotated("Builder");
    if (is_default) field.is_initialized = false;
    if (is_default || type.Annotated(field, "Getter").Flag("lazy").value_or(false)) {
      file.patch.Replace(constant, Truth(false));
    }
    if (type.Annotated(field, "Getter").Flag("lazy").value_or(false)) {
      // A method may read the fields that are declared later.
      file.patch.Replace(position, Integer(2 * file.tree.size()));
    }
  }
}

}  // namespace refsynth::languages::java::lombok

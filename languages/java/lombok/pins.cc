// Names that Lombok depends on outside the members that it adds.
#include "languages/java/lombok/features.h"

namespace refsynth::languages::java::lombok {
namespace {

void PinListed(Class& type, const Annotation& annotation, std::string_view option,
               const std::string& reason) {
  for (const NodeId value : annotation.Values(option)) {
    if (IsApply(type.file.tree, value, "ClassLiteral")) type.PinMembersOf(value - 1, reason);
  }
}

void PinDelegated(Class& type, const Annotation& annotation, NodeId delegate) {
  if (!annotation) return;
  const std::string reason = "Lombok's @Delegate in " + type.name.text + " copies these methods";
  type.PinMembersOf(delegate, reason);
  PinListed(type, annotation, "types", reason);
  PinListed(type, annotation, "excludes", reason);
}

}  // namespace

void PinObscuring(Class& type, std::string_view name) {
  for (const Class* around = &type; around != nullptr; around = around->outer) {
    if (const Variable* field = around->FindField(name)) {
      type.Pin(field->name, "a field of this name hides a package or class from Lombok's code");
    }
  }
}

void AddPins(Class& type) {
  if (!type.HasAdditions()) return;
  PinObscuring(type, "java");
  PinObscuring(type, type.name.text);
  PinListed(type, type.Annotated("ExtensionMethod"), "value",
            "Lombok's @ExtensionMethod in " + type.name.text + " finds these methods by name");
  for (const Variable& field : type.fields) {
    PinDelegated(type, type.Annotated(field, "Delegate"), field.type);
    if (field.name.text.starts_with('$') && !field.is_static) {
      type.Pin(field.name, "Lombok passes over a field whose name starts with $");
    }
  }
  for (const Routine& method : type.routines) {
    if (!method.node || method.name.empty()) continue;
    PinDelegated(type, type.Annotated(method, "Delegate"),
                 Parts<5>(type.file.tree, *method.node)[3]);
  }
}

}  // namespace refsynth::languages::java::lombok

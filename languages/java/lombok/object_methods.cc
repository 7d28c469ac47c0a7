// toString, equals, hashCode and canEqual.
#include <algorithm>

#include "languages/java/lombok/features.h"

namespace refsynth::languages::java::lombok {
namespace {

Word WrittenName(const Class& type, NodeId method) {
  return type.file.WordAt(type.file.tree.Children(method)[1]);
}

// Whether the body is `return field;` or `return this.field;`.
bool OnlyReturns(const Tree& tree, NodeId method, std::string_view field) {
  const NodeId statements = method - 2;
  if (tree[statements].arity() != 1 || !IsApply(tree, statements - 1, "Give")) return false;
  const NodeId value = statements - 2;
  const bool is_own = IsApply(tree, value, "Id") ||
                      (IsApply(tree, value, "Dot") && IsApply(tree, value - 2, "This"));
  return is_own && tree.Text(value - 1) == field;
}

bool Lists(const Annotation& annotation, std::string_view option, const Variable& field) {
  return std::ranges::any_of(annotation.Words(option),
                             [&](const Word& word) { return word.text == field.name.text; });
}

bool IsRead(const Class& type, const std::string& feature, const Variable& field) {
  const Annotation annotation = type.Annotated(feature);
  if (type.Annotated(field, feature + ".Include") || Lists(annotation, "of", field)) return true;
  return field.IsProperty() && !type.Annotated(field, feature + ".Exclude") &&
         !Lists(annotation, "exclude", field) && !annotation.Value("of") &&
         !annotation.Flag("onlyExplicitlyIncluded").value_or(false);
}

// Lombok finds these by their names alone, so that a rename would change what the class does.
void PinPair(Class& type, const std::string& feature, const Variable& field, NodeId method) {
  const Word name = WrittenName(type, method);
  const std::string reason = "Lombok's @" + feature + " calls " + name.text +
                             "() in place of the field " + field.name.text +
                             " because of their names";
  type.Pin(field.name, reason);
  type.Pin(name, reason);
}

void PinGetters(Class& type, const std::string& feature) {
  const bool by_default =
      type.file.config.Flag("lombok." + Folded(feature) + ".donotusegetters").value_or(false);
  if (type.Annotated(feature).Flag("doNotUseGetters").value_or(by_default)) return;
  for (const Variable& field : type.fields) {
    if (!IsRead(type, feature, field)) continue;
    for (const std::string& name :
         type.NamingOf(field).Accessors("get", field.name.text, type.IsBoolean(field))) {
      const Routine* getter = type.FindMethod(name, 0);
      if (getter != nullptr && getter->node &&
          !OnlyReturns(type.file.tree, *getter->node, field.name.text)) {
        PinPair(type, feature, field, *getter->node);
      }
    }
  }
}

void MentionFields(Class& type, const std::string& feature) {
  for (const std::string_view option : {"of", "exclude"}) {
    for (const Word& field : type.Annotated(feature).Words(option)) type.Mention(field);
  }
  for (const Routine& method : type.routines) {
    const Annotation include = type.Annotated(method, feature + ".Include");
    if (!include || !method.node) continue;
    for (const Word& field : include.Words("replaces")) type.Mention(field);
    const Variable* namesake = type.FindField(include.Text("name", method.name));
    if (namesake != nullptr && !include.Value("replaces")) {
      PinPair(type, feature, *namesake, *method.node);
    }
  }
}

void AddEquality(Class& type) {
  const Range range = type.name.range;
  const Terms object = {LibraryType("java.lang.Object")};
  const Term boolean = BasicType("Boolean");
  type.AddMethod(
      {.role = "equals", .name = {"equals", range}, .type = boolean, .parameter_types = object});
  type.AddMethod({.role = "hashcode", .name = {"hashCode", range}, .type = BasicType("Int")});
  if (type.is_final && type.extends_object) return;
  const Routine* written = type.FindMethod("canEqual", 1);
  if (written != nullptr && written->node) {
    return type.Pin(WrittenName(type, *written->node), "the equals that Lombok adds calls it");
  }
  type.AddMethod({.role = "canequal",
                  .name = {"canEqual", range},
                  .visibility = "IsProtected",
                  .type = boolean,
                  .parameter_types = object});
}

}  // namespace

void AddObjectMethods(Class& type) {
  const bool has_both = type.Annotated("Data") || type.Annotated("Value");
  MentionFields(type, "ToString");
  MentionFields(type, "EqualsAndHashCode");
  if ((has_both || type.Annotated("EqualsAndHashCode")) &&
      type.FindMethod("equals", 1) == nullptr && type.FindMethod("hashCode", 0) == nullptr) {
    PinGetters(type, "EqualsAndHashCode");
    AddEquality(type);
  }
  if ((has_both || type.Annotated("ToString")) && type.FindMethod("toString", 0) == nullptr) {
    PinGetters(type, "ToString");
    type.AddMethod({.role = "tostring",
                    .name = {"toString", type.name.range},
                    .type = LibraryType("java.lang.String")});
  }
}

}  // namespace refsynth::languages::java::lombok

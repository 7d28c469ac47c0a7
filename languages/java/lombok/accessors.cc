// Getters, setters and withers.
#include <algorithm>

#include "languages/java/lombok/features.h"

namespace refsynth::languages::java::lombok {
namespace {

// The visibility that the field's annotation asks for, else the class's; "" for no accessor.
std::string_view AccessOf(const Class& type, const Variable& field, std::string_view annotation,
                          bool is_implied, bool class_applies) {
  if (const Annotation own = type.Annotated(field, annotation)) return own.Access("value");
  const Annotation of_class = type.Annotated(annotation);
  return (of_class || is_implied) && class_applies ? of_class.Access("value") : "";
}

void AddAccessor(Class& type, const Variable& field, std::string_view verb, Member accessor) {
  if (accessor.visibility.empty()) return;
  if (!HasKnownCase(field.name.text)) {
    return type.Unforeseen("refsynth does not know what Lombok calls the accessors of " +
                           field.name.text);
  }
  const Naming naming = type.NamingOf(field);
  const std::vector<std::string> names =
      naming.Accessors(verb, field.name.text, type.IsBoolean(field));
  const auto exists = [&](const std::string& name) {
    return type.FindMethod(name, accessor.parameter_types.size()) != nullptr;
  };
  if (names.empty() || std::ranges::any_of(names, exists)) return;
  accessor.name = {names[0], field.name.range};
  accessor.is_static = field.is_static;
  accessor.is_final = naming.makes_final;
  if (verb == "set" && naming.chain && !field.is_static) accessor.type = type.Type();
  type.AddMethod(std::move(accessor));
}

void AddWither(Class& type, const Variable& field) {
  if (!field.IsProperty() || (field.is_final && field.is_initialized)) return;
  const bool is_old = type.Annotated(field, "Wither") || type.Annotated("Wither");
  const bool is_abstract =
      type.modifiers && type.file.tree.Text(Parts<6>(type.file.tree, *type.modifiers)[3]) == "Yes";
  AddAccessor(type, field, "with",
              {.role = "wither",
               .name = {},
               .visibility = AccessOf(type, field, is_old ? "Wither" : "With", false, true),
               .is_abstract = is_abstract,
               .type = type.Type(),
               .parameter_types = {field.Type()}});
}

}  // namespace

void AddAccessors(Class& type) {
  const bool is_data = static_cast<bool>(type.Annotated("Data"));
  const bool has_getters = is_data || type.Annotated("Value");
  for (const Variable& field : type.fields) {
    AddAccessor(type, field, "get",
                {.role = "getter",
                 .name = {},
                 .visibility = AccessOf(type, field, "Getter", has_getters, field.IsProperty()),
                 .type = field.Type()});
    const bool is_settable = field.IsProperty() && !field.is_final;
    AddAccessor(type, field, "set",
                {.role = "setter",
                 .name = {},
                 .visibility = AccessOf(type, field, "Setter", is_data, is_settable),
                 .parameter_types = {field.Type()}});
    AddWither(type, field);
  }
}

}  // namespace refsynth::languages::java::lombok

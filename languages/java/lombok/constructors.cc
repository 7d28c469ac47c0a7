// Constructors, and the static methods that stand for them.
#include <algorithm>
#include <array>

#include "languages/java/lombok/features.h"

namespace refsynth::languages::java::lombok {
namespace {

// With one of these, a field is required.
constexpr auto kNonNull =
    std::to_array<std::string_view>({"android.annotation.NonNull",
                                     "android.support.annotation.NonNull",
                                     "android.support.annotation.RecentlyNonNull",
                                     "androidx.annotation.NonNull",
                                     "androidx.annotation.RecentlyNonNull",
                                     "com.android.annotations.NonNull",
                                     "com.google.firebase.database.annotations.NotNull",
                                     "com.google.firebase.internal.NonNull",
                                     "com.mongodb.lang.NonNull",
                                     "com.sun.istack.NotNull",
                                     "com.sun.istack.internal.NotNull",
                                     "com.unboundid.util.NotNull",
                                     "edu.umd.cs.findbugs.annotations.NonNull",
                                     "io.micrometer.core.lang.NonNull",
                                     "io.reactivex.annotations.NonNull",
                                     "io.reactivex.rxjava3.annotations.NonNull",
                                     "jakarta.annotation.Nonnull",
                                     "javax.annotation.Nonnull",
                                     "libcore.util.NonNull",
                                     "lombok.NonNull",
                                     "org.antlr.v4.runtime.misc.NotNull",
                                     "org.checkerframework.checker.nullness.qual.NonNull",
                                     "org.codehaus.commons.nullanalysis.NotNull",
                                     "org.eclipse.jdt.annotation.NonNull",
                                     "org.eclipse.jgit.annotations.NonNull",
                                     "org.eclipse.lsp4j.jsonrpc.validation.NonNull",
                                     "org.jetbrains.annotations.NotNull",
                                     "org.jmlspecs.annotation.NonNull",
                                     "org.jspecify.annotations.NonNull",
                                     "org.netbeans.api.annotations.common.NonNull",
                                     "org.springframework.lang.NonNull",
                                     "reactor.util.annotation.NonNull"});

bool IsNonNull(const File& file, const Variable& field) {
  return std::ranges::any_of(file.tree.Children(field.annotations), [&](NodeId annotation) {
    return std::ranges::any_of(kNonNull, [&](std::string_view name) {
      return file.imports.Means(Parts<2>(file.tree, annotation)[0], name);
    });
  });
}

Terms FieldTypes(const Class& type, bool only_required) {
  Terms types;
  for (const Variable& field : type.fields) {
    const bool is_taken =
        only_required ? !field.is_initialized && (field.is_final || IsNonNull(type.file, field))
                      : !field.is_initialized || !field.is_final;
    if (field.IsProperty() && is_taken) types.push_back(field.Type());
  }
  return types;
}

void AddFactory(Class& type, const std::string& role, const std::string& name,
                std::string_view visibility, Terms types) {
  if (name.empty()) return;
  type.AddMethod({.role = role,
                  .name = {name, type.name.range},
                  .visibility = visibility,
                  .is_static = true,
                  .type = type.Type(),
                  .type_parameters = CopiedParameters(type.file.tree, type.type_parameters,
                                                      type.binary + "@" + role),
                  .parameter_types = std::move(types)});
}

void AddAskedFor(Class& type, const Annotation& annotation, const std::string& role, Terms types) {
  const std::string_view visibility = annotation.Access("access");
  if (!annotation || visibility.empty()) return;
  const std::string factory = annotation.Text("staticName");
  type.AddConstructor(factory.empty() ? visibility : "IsPrivate", types);
  AddFactory(type, role, factory, visibility, std::move(types));
}

// That of @Data or @Value gives way to any other.
void AddImplied(Class& type, const Annotation& annotation, Terms types) {
  if (!annotation) return;
  if (!HasConstructorAnnotation(type) && !type.Annotated("Builder")) {
    const std::string factory = annotation.Text("staticConstructor");
    if (!type.HasConstructor()) {
      type.AddConstructor(factory.empty() ? "IsPublic" : "IsPrivate", types);
    }
    AddFactory(type, "factory", factory, "IsPublic", std::move(types));
  }
  if (type.file.config.Flag("lombok.noargsconstructor.extraprivate").value_or(false) &&
      type.extends_object && !type.Annotated("NoArgsConstructor") &&
      type.FindMethod("", 0) == nullptr) {
    type.AddConstructor("IsPrivate", {});
  }
}

}  // namespace

bool HasConstructorAnnotation(const Class& type) {
  return type.Annotated("NoArgsConstructor") || type.Annotated("RequiredArgsConstructor") ||
         type.Annotated("AllArgsConstructor");
}

void AddConstructors(Class& type) {
  const Terms required = FieldTypes(type, /*only_required=*/true);
  const Terms all = FieldTypes(type, /*only_required=*/false);
  AddAskedFor(type, type.Annotated("NoArgsConstructor"), "noargsfactory", {});
  AddAskedFor(type, type.Annotated("RequiredArgsConstructor"), "requiredargsfactory", required);
  AddAskedFor(type, type.Annotated("AllArgsConstructor"), "allargsfactory", all);
  AddImplied(type, type.Annotated("Value"), all);
  AddImplied(type, type.Annotated("Data"), required);
}

}  // namespace refsynth::languages::java::lombok

// @Builder on a class, a record, a constructor or a method.
#include <algorithm>
#include <map>
#include <utility>

#include "languages/java/lombok/features.h"
#include "languages/java/lombok/singular.h"

namespace refsynth::languages::java::lombok {
namespace {

// What one annotation asks for.
struct Plan {
  Annotation annotation;
  // What the builder is named after, or "" if that cannot be told.
  std::string subject;
  Term product;
  std::vector<NodeId> type_parameters;
  std::vector<Variable> properties;
  Term throws = List();
  bool is_static = true;
  // The fields of a class lose their prefixes, but parameters do not.
  bool has_fields = false;
};

// A builder class that is not written. Several annotations may fill it.
struct Unwritten {
  Member member;
  Class body;
};

Plan PlanOfClass(const Class& type) {
  Plan plan{type.Annotated("Builder"), type.name.text, type.Type(), type.type_parameters, {}};
  plan.has_fields = true;
  for (const Variable& field : type.fields) {
    if (field.IsProperty() && !(field.is_final && field.is_initialized)) {
      plan.properties.push_back(field);
    }
  }
  return plan;
}

std::string SubjectOf(const Tree& tree, NodeId result) {
  if (IsApply(tree, result, "VoidType")) return "Void";
  if (IsApply(tree, result, "Basic")) return std::string(tree.Text(result - 1));
  if (!IsApply(tree, result, "Named")) return "";
  return std::string(tree.Text(Parts<2>(tree, result)[0] - 1));
}

Plan PlanOfRoutine(const Class& type, const Annotation& annotation, NodeId node) {
  const Tree& tree = type.file.tree;
  const std::vector<NodeId> parts = tree.Children(node);
  Plan plan{annotation, type.name.text, type.Type(), type.type_parameters, {}};
  if (IsApply(tree, node, "CompactDecl")) {
    plan.properties = PlanOfClass(type).properties;
    return plan;
  }
  const auto [parameters, formals, arity, is_variable, throws] = Parts<5>(tree, parts[2]);
  for (const NodeId formal : tree.Children(formals)) {
    plan.properties.push_back(FormalAt(type.file, formal));
  }
  plan.throws = Copy(throws);
  if (IsApply(tree, node, "MethodDecl")) {
    plan.subject = SubjectOf(tree, parts[3]);
    plan.product = Copy(parts[3]);
    plan.type_parameters = tree.Children(parameters);
    plan.is_static = tree.Text(Parts<6>(tree, parts[0])[1]) == "Yes";
  }
  return plan;
}

// Adds the members of one plan to its builder.
class BuilderFiller {
 public:
  BuilderFiller(Class& type, const Plan& plan, Class& builder)
      : type_(type),
        plan_(plan),
        builder_(builder),
        visibility_(plan.annotation.Access("access") == "IsPackage" ? "IsPackage" : "IsPublic"),
        prefix_(plan.annotation.Text("setterPrefix")) {
    if (plan.annotation.Access("access") == "IsPrivate") visibility_ = "IsPrivate";
  }

  void Fill() {
    if (!builder_.HasConstructor()) builder_.AddConstructor("IsPackage", {});
    for (const Variable& property : plan_.properties) AddProperty(property);
    const std::string build = plan_.annotation.Text("buildMethodName", "build");
    const Routine* existing = builder_.FindMethod(build, std::nullopt);
    if (existing == nullptr || (!existing->node && builder_.FindMethod(build, 0) == nullptr)) {
      builder_.AddMethod({.role = "build",
                          .name = {build, type_.name.range},
                          .visibility = visibility_,
                          .type = plan_.product,
                          .throws = plan_.throws});
    }
    if (builder_.FindMethod("toString", 0) != nullptr) return;
    builder_.AddMethod({.role = "buildertostring",
                        .name = {"toString", type_.name.range},
                        .type = LibraryType("java.lang.String")});
  }

 private:
  void AddProperty(const Variable& property) {
    const Naming naming = type_.NamingOf(property);
    const std::string& written = property.name.text;
    const std::string name = plan_.has_fields ? naming.Base(written).value_or(written) : written;
    const Annotation via = type_.Annotated(property, "Builder.ObtainVia");
    for (const Word& field : via.Words("field")) type_.Mention(field);
    if (via.Value("method") || !HasKnownCase(name)) {
      Doubt("refsynth does not know how Lombok's @Builder treats " + written);
    }
    if (type_.Annotated(property, "Singular")) return AddSingular(property, naming, name);
    if (type_.Annotated(property, "Builder.Default")) {
      AddField(property, "builderfield", name + "$value", property.Type());
      AddField(property, "builderflag", name + "$set", BasicType("Boolean"));
    } else {
      AddField(property, "builderfield", name, property.Type());
    }
    const std::string setter = naming.Joined(prefix_, name);
    for (const Routine& routine : builder_.routines) {
      if (routine.name != setter || routine.is_tolerated) continue;
      if (routine.node) PinToProperty(property, builder_.file.tree.Children(*routine.node)[1]);
      return;
    }
    AddMethod(property, "buildersetter", setter, {property.Type()});
  }

  void AddSingular(const Variable& property, const Naming& naming, const std::string& plural) {
    std::string singular = type_.Annotated(property, "Singular").Text("value");
    if (singular.empty()) singular = SingularOf(plural).value_or("");
    const std::optional<Collection> types = CollectionAt(type_.file, property.type);
    if (!types || singular.empty()) {
      return Doubt("refsynth does not know what Lombok's @Singular adds for " + plural);
    }
    if (types->one.size() == 1) {
      AddField(property, "builderfield", plural, NamedType("java.util.ArrayList", types->one));
    } else {
      AddField(property, "builderkeys", plural + "$key",
               NamedType("java.util.ArrayList", {types->one[0]}));
      AddField(property, "buildervalues", plural + "$value",
               NamedType("java.util.ArrayList", {types->one[1]}));
    }
    AddMethod(property, "builderadder", naming.Joined(prefix_, singular), types->one);
    AddMethod(property, "buildersetter", naming.Joined(prefix_, plural), {types->many});
    AddMethod(property, "builderclearer", naming.Joined("clear", plural), {});
  }

  void AddField(const Variable& property, std::string role, const std::string& name, Term type) {
    if (const Variable* written = builder_.FindField(name); written && written->declarator) {
      PinToProperty(property, Parts<6>(type_.file.tree, *written->declarator)[0]);
    }
    builder_.AddField({.role = std::move(role),
                       .name = {name, property.name.range},
                       .visibility = "IsPrivate",
                       .type = std::move(type)});
  }

  void AddMethod(const Variable& property, std::string role, std::string name, Terms types) {
    builder_.AddMethod({.role = std::move(role),
                        .name = {std::move(name), property.name.range},
                        .visibility = visibility_,
                        .type = builder_.Type(),
                        .parameter_types = std::move(types)});
  }

  void PinToProperty(const Variable& property, NodeId member) {
    const Word name = type_.file.WordAt(member);
    const std::string reason = "Lombok's @Builder uses " + builder_.name.text + "." + name.text +
                               " for " + property.name.text + " because of their names";
    type_.Pin(property.name, reason);
    builder_.Pin(name, reason);
  }

  void Doubt(const std::string& reason) {
    type_.Unforeseen(reason);
    builder_.Unforeseen(reason);
  }

  Class& type_;
  const Plan& plan_;
  Class& builder_;
  std::string_view visibility_;
  const std::string prefix_;
};

// `builder()` and `toBuilder()`.
void AddEntries(Class& type, const Plan& plan, const std::string& builder) {
  const Tree& tree = type.file.tree;
  const std::string_view visibility = plan.annotation.Access("access");
  const Term result = NamedType(builder, AsArguments(tree, plan.type_parameters));
  const std::string name = plan.annotation.Text("builderMethodName", "builder");
  if (!name.empty() && type.FindMethod(name, std::nullopt) == nullptr) {
    type.AddMethod({.role = "builder",
                    .name = {name, type.name.range},
                    .visibility = visibility.empty() ? "IsPublic" : visibility,
                    .is_static = plan.is_static,
                    .type = result,
                    .type_parameters =
                        CopiedParameters(tree, plan.type_parameters, type.binary + "@" + name)});
  }
  if (!plan.annotation.Flag("toBuilder").value_or(false)) return;
  if (type.FindMethod("toBuilder", 0) != nullptr) return;
  if (plan.type_parameters != type.type_parameters) {
    return type.Unforeseen("refsynth does not know the type of Lombok's toBuilder() here");
  }
  type.AddMethod({.role = "tobuilder",
                  .name = {"toBuilder", type.name.range},
                  .visibility = visibility.empty() ? "IsPublic" : visibility,
                  .type = result});
  if (plan.has_fields) return;
  for (const Variable& parameter : plan.properties) {
    const Variable* field = type.FindField(parameter.name.text);
    if (field == nullptr || field->name.range == parameter.name.range ||
        type.Annotated(parameter, "Builder.ObtainVia")) {
      continue;
    }
    const std::string reason = "Lombok's toBuilder() reads the field " + field->name.text +
                               " for the parameter of its name";
    type.Pin(field->name, reason);
    type.Pin(parameter.name, reason);
  }
}

Class& UnwrittenBuilder(Class& type, const Plan& plan, const std::string& name,
                        std::map<std::string, Unwritten>& all) {
  const std::string binary = type.binary + "$" + name;
  const std::string_view visibility = plan.annotation.Access("access");
  Member member{
      .role = "builderclass",
      .name = {name, type.name.range},
      .visibility = visibility.empty() ? "IsPublic" : visibility,
      .is_static = plan.is_static,
      .type_parameters = CopiedParameters(type.file.tree, plan.type_parameters, binary + "#")};
  Class body(type.file, member.name, binary);
  body.type_parameters = plan.type_parameters;
  return all.emplace(name, Unwritten{std::move(member), std::move(body)}).first->second.body;
}

void AddBuilder(Class& type, const Plan& plan, std::map<std::string, Unwritten>& unwritten) {
  std::string name = plan.annotation.Text("builderClassName");
  if (name.empty()) name = type.file.config.Text("lombok.builder.classname", "*Builder");
  const size_t star = name.find('*');
  if (star != std::string::npos) name.replace(star, 1, plan.subject);
  if ((star != std::string::npos && plan.subject.empty()) || name.find('*') != std::string::npos) {
    return type.Unforeseen("refsynth does not know what Lombok calls this builder");
  }
  const auto written = type.inner_classes.find(name);
  if (written != type.inner_classes.end()) {
    const std::string reason = "Lombok's @Builder finds the class " + name + " by its name";
    written->second->Pin(written->second->name, reason);
    if (star != std::string::npos && plan.subject == type.name.text) type.Pin(type.name, reason);
  }
  Class& builder = written != type.inner_classes.end()
                       ? *written->second
                       : UnwrittenBuilder(type, plan, name, unwritten);
  BuilderFiller(type, plan, builder).Fill();
  AddEntries(type, plan, name);
}

}  // namespace

void AddBuilders(Class& type) {
  const Tree& tree = type.file.tree;
  std::map<std::string, Unwritten> unwritten;
  if (type.Annotated("Builder")) {
    const Plan plan = PlanOfClass(type);
    if (type.kind != "RecordKind" && !HasConstructorAnnotation(type) && !type.HasConstructor()) {
      Terms types;
      for (const Variable& property : plan.properties) types.push_back(property.Type());
      type.AddConstructor("IsPackage", std::move(types));
    }
    AddBuilder(type, plan, unwritten);
  }
  for (const NodeId member : type.members ? tree.Children(*type.members) : std::vector<NodeId>()) {
    const std::string_view sort = tree.Text(member);
    if (sort != "MethodDecl" && sort != "ConstructorDecl" && sort != "CompactDecl") continue;
    const NodeId annotations = AnnotationsOf(tree, tree.Children(member)[0]);
    if (const Annotation annotation = Annotation::Find(type.file, annotations, "Builder")) {
      AddBuilder(type, PlanOfRoutine(type, annotation, member), unwritten);
    }
  }
  for (auto& [name, builder] : unwritten) {
    type.AddClass(std::move(builder.member), std::move(builder.body));
  }
}

}  // namespace refsynth::languages::java::lombok

#include "languages/java/lombok/class.h"

#include <algorithm>
#include <utility>

namespace refsynth::languages::java::lombok {
namespace {

Term ModifiersOf(const Member& member) {
  return Apply("Modifiers", {Apply(member.visibility), Truth(member.is_static),
                             Truth(member.is_final), Truth(member.is_abstract),
                             Apply("Notes", {List(), List(), List()}), Apply("Ordinary")});
}

Term HeaderOf(const Member& member) {
  Terms formals;
  for (const Term& type : member.parameter_types) {
    const auto position = static_cast<uint32_t>(2 * formals.size() + 2);
    formals.push_back(
        Apply("Formal", {List(), type, String("$" + std::to_string(position)), Integer(position)}));
  }
  return Apply("Header", {List(member.type_parameters), List(std::move(formals)),
                          Integer(member.parameter_types.size()), Truth(false), member.throws});
}

Term NameOf(const Member& member) { return String(member.name.text, member.name.range); }

Term EmptyBody() { return Apply("Steps", {List()}); }

}  // namespace

Term Variable::Type() const {
  // The JVM allows no more, and a deeper term would overflow the stack.
  constexpr uint32_t kMostDimensions = 255;
  Term whole = Copy(type);
  for (uint32_t left = std::min(brackets, kMostDimensions); left > 0; --left) {
    whole = Apply("ArrayOf", {std::move(whole)});
  }
  return whole;
}

Variable FormalAt(const File& file, NodeId formal) {
  const auto [annotations, type, name, position] = Parts<4>(file.tree, formal);
  Variable variable;
  variable.name = file.WordAt(name);
  variable.type = type;
  variable.annotations = annotations;
  variable.is_final = true;
  return variable;
}

NodeId AnnotationsOf(const Tree& tree, NodeId modifiers) {
  return Parts<3>(tree, Parts<6>(tree, modifiers)[4])[0];
}

Class::Class(File& source, NodeId node) : file(source) {
  const Tree& tree = file.tree;
  if (IsApply(tree, node, "Anonymous")) {
    const auto [binary_name, list, brace] = Parts<3>(tree, node);
    name = file.WordAt(brace);
    binary = tree.Text(binary_name);
    members = list;
  } else {
    const auto parts = Parts<8>(tree, node);
    modifiers = parts[0];
    kind = tree.Text(parts[1]);
    name = file.WordAt(parts[2]);
    binary = tree.Text(parts[3]);
    type_parameters = tree.Children(parts[4]);
    is_final = tree.Text(Parts<6>(tree, parts[0])[2]) == "Yes";
    extends_object = kind != "ClassKind" ||
                     tree.Text(tree.Children(Parts<2>(tree, parts[5])[0])[0]) == "Implied";
    for (const NodeId formal : tree.Children(parts[6])) fields.push_back(FormalAt(file, formal));
    members = parts[7];
  }
  for (const NodeId member : tree.Children(*members)) ReadMember(member);
}

void Class::ReadMember(NodeId member) {
  const Tree& tree = file.tree;
  const std::string_view sort = tree.Text(member);
  const std::vector<NodeId> parts = tree.Children(member);
  file.polling.Tick();
  if (sort == "MethodDecl" || sort == "ConstructorDecl") {
    const auto header = Parts<5>(tree, parts[2]);
    Routine routine{sort == "MethodDecl" ? std::string(tree.Text(parts[1])) : "",
                    tree[header[1]].arity(), tree.Text(header[3]) == "Yes", false, member};
    routine.is_tolerated = static_cast<bool>(Annotated(routine, "Tolerate"));
    AddRoutine(std::move(routine));
  }
  if (sort != "FieldDecl") return;
  const auto flags = Parts<6>(tree, parts[0]);
  for (const NodeId declarator : tree.Children(parts[2])) {
    const auto [word, position, brackets, constant, assigns, value] = Parts<6>(tree, declarator);
    fields.push_back({file.WordAt(word), parts[1], static_cast<uint32_t>(tree.Integer(brackets)),
                      AnnotationsOf(tree, parts[0]), parts[0], declarator,
                      tree.Text(flags[1]) == "Yes", tree.Text(flags[2]) == "Yes",
                      tree[value].arity() > 0});
  }
}

Annotation Class::Annotated(std::string_view annotation) const {
  if (!modifiers) return {};
  return Annotation::Find(file, AnnotationsOf(file.tree, *modifiers), annotation);
}

Annotation Class::Annotated(const Variable& variable, std::string_view annotation) const {
  file.polling.Tick();
  return Annotation::Find(file, variable.annotations, annotation);
}

Annotation Class::Annotated(const Routine& routine, std::string_view annotation) const {
  if (!routine.node) return {};
  const NodeId flags = file.tree.Children(*routine.node)[0];
  return Annotation::Find(file, AnnotationsOf(file.tree, flags), annotation);
}

// Each option comes from the nearest @Accessors that gives it, or else from lombok.config.
Naming Class::NamingOf(const Variable& field) const {
  std::vector<Annotation> around = {Annotated(field, "Accessors")};
  for (const Class* type = this; type != nullptr; type = type->outer) {
    around.push_back(type->Annotated("Accessors"));
  }
  const auto giving = [&](std::string_view option) {
    const auto found = std::ranges::find_if(
        around, [&](const Annotation& annotation) { return annotation.Value(option).has_value(); });
    return found == around.end() ? Annotation() : *found;
  };
  const Config& config = file.config;
  Naming naming;
  naming.fluent = giving("fluent").Flag("fluent").value_or(
      config.Flag("lombok.accessors.fluent").value_or(false));
  naming.chain = giving("chain").Flag("chain").value_or(
      naming.fluent || config.Flag("lombok.accessors.chain").value_or(false));
  naming.makes_final = giving("makeFinal").Flag("makeFinal").value_or(false);
  naming.as_beans = Folded(config.Text("lombok.accessors.capitalization", "")) == "beanspec";
  if (!giving("prefix")) naming.prefixes = config.prefixes();
  for (const Word& prefix : giving("prefix").Words("prefix"))
    naming.prefixes.push_back(prefix.text);
  return naming;
}

bool Class::IsBoolean(const Variable& field) const {
  return field.brackets == 0 && IsApply(file.tree, field.type, "Basic") &&
         file.tree.Text(field.type - 1) == "Boolean" &&
         !file.config.Flag("lombok.getter.noisprefix").value_or(false);
}

Term Class::Type() const {
  return Apply("Named", {Apply("TypeId", {String(name.text)}),
                         List(AsArguments(file.tree, type_parameters))});
}

const Variable* Class::FindField(std::string_view field) const {
  file.polling.Tick();
  const auto found = std::ranges::find(
      fields, field, [](const Variable& each) -> std::string_view { return each.name.text; });
  return found == fields.end() ? nullptr : &*found;
}

const Routine* Class::FindMethod(std::string_view method, std::optional<uint32_t> arity) const {
  for (auto [entry, end] = routines_by_folded_name_.equal_range(Folded(method)); entry != end;
       ++entry) {
    const Routine& routine = routines[entry->second];
    const bool fits =
        !arity || routine.arity == *arity || (routine.is_variable && routine.arity <= *arity + 1);
    if (fits && !routine.is_tolerated) return &routine;
  }
  return nullptr;
}

void Class::AddRoutine(Routine routine) {
  routines_by_folded_name_.emplace(Folded(routine.name), routines.size());
  routines.push_back(std::move(routine));
}

void Class::AddGenerated(const Member& member, Term declaration) {
  file.polling.Tick();
  std::string role = member.role;
  while (!role.empty() && !file.roles.emplace(member.name.range.start, role).second) role += 'x';
  added_.push_back(Apply("Generated", {String(role), std::move(declaration)}, member.name.range));
}

void Class::AddMethod(Member method) {
  AddRoutine({method.name.text, static_cast<uint32_t>(method.parameter_types.size()), false, false,
              std::nullopt});
  AddGenerated(method, Apply("MethodDecl",
                             {ModifiersOf(method), NameOf(method), HeaderOf(method),
                              std::move(method.type), EmptyBody()},
                             method.name.range));
}

void Class::AddConstructor(std::string_view visibility, Terms parameter_types) {
  AddRoutine({"", static_cast<uint32_t>(parameter_types.size()), false, false, std::nullopt});
  const Member member{.role = "",
                      .name = name,
                      .visibility = kind == "EnumKind" ? "IsPrivate" : visibility,
                      .parameter_types = std::move(parameter_types)};
  AddGenerated(member, Apply("ConstructorDecl",
                             {ModifiersOf(member), NameOf(member), HeaderOf(member), EmptyBody()},
                             name.range));
}

// Position 0 puts it before the written fields, whose initializers may read it.
void Class::AddField(Member field, Term value) {
  if (FindField(field.name.text) != nullptr || !generated_fields_.insert(field.name.text).second) {
    return;
  }
  Term declarator = Apply("Declarator", {NameOf(field), Integer(0), Integer(0), Truth(false),
                                         Truth(false), std::move(value)});
  AddGenerated(
      field,
      Apply("FieldDecl", {ModifiersOf(field), std::move(field.type), List({std::move(declarator)})},
            field.name.range));
}

void Class::AddClass(Member member, Class&& inner) {
  Term supertypes = Apply("Supertypes", {List({LibraryType("java.lang.Object")}), List()});
  AddGenerated(member, Apply("ClassDecl",
                             {ModifiersOf(member), Apply("ClassKind"), NameOf(member),
                              String(inner.binary), List(std::move(member.type_parameters)),
                              std::move(supertypes), List(), List(std::move(inner.added_))},
                             member.name.range));
}

void Class::Mention(const Word& field) {
  if (FindField(field.text) == nullptr) {
    return Unforeseen("an annotation of Lombok names \"" + field.text +
                      "\", which is no field of its class");
  }
  added_.push_back(Apply("NamesField", {Name(field.text, field.range)}, field.range));
}

void Class::Unforeseen(const std::string& reason) {
  if (std::exchange(is_unforeseen_, true)) return;
  added_.push_back(Apply("Unforeseen", {String(reason)}, name.range));
}

void Class::Pin(const Word& declared, const std::string& reason) {
  added_.push_back(Apply("FixedName", {String(declared.text, declared.range), String(reason)}));
}

void Class::PinMembersOf(NodeId type, const std::string& reason) {
  added_.push_back(Apply("FixedMembers", {Copy(type), String(reason)}));
}

void Class::Finish() {
  if (!members) return;
  for (Term& member : added_) file.patch.Append(*members, std::move(member));
  added_.clear();
}

Term NamedType(std::string_view dotted, Terms arguments, Range range) {
  // A name from lombok.config may be of any length.
  constexpr int kMostWords = 64;
  Term name = Apply("TypeId", {String(dotted.substr(0, dotted.find('.')), range)});
  for (int words = 1; words < kMostWords && dotted.find('.') != std::string_view::npos; ++words) {
    dotted.remove_prefix(dotted.find('.') + 1);
    name = Apply("TypeDot", {std::move(name), String(dotted.substr(0, dotted.find('.')), range)});
  }
  return Apply("Named", {std::move(name), List(std::move(arguments))});
}

Terms CopiedParameters(const Tree& tree, const std::vector<NodeId>& parameters,
                       const std::string& owner) {
  Terms copies;
  for (const NodeId parameter : parameters) {
    const auto [annotations, name, id, position, bounds] = Parts<5>(tree, parameter);
    copies.push_back(Apply("TypeParameter", {List(), String(tree.Text(name)),
                                             String(owner + std::to_string(copies.size())),
                                             Copy(position), Copy(bounds)}));
  }
  return copies;
}

Terms AsArguments(const Tree& tree, const std::vector<NodeId>& parameters) {
  Terms arguments;
  for (const NodeId parameter : parameters) {
    arguments.push_back(NamedType(tree.Text(Parts<5>(tree, parameter)[1])));
  }
  return arguments;
}

}  // namespace refsynth::languages::java::lombok

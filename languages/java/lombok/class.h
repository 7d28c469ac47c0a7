#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_CLASS_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_CLASS_H_

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "languages/java/lombok/file.h"
#include "languages/java/lombok/naming.h"

namespace refsynth::languages::java::lombok {

// A field, a record's component or a parameter.
struct Variable {
  Word name;
  // The type without the brackets after the name.
  NodeId type = 0;
  uint32_t brackets = 0;
  NodeId annotations = 0;
  // Only a field has these.
  std::optional<NodeId> modifiers;
  std::optional<NodeId> declarator;
  bool is_static = false;
  bool is_final = false;
  bool is_initialized = false;

  Term Type() const;
  // Whether an annotation of the class applies to it.
  bool IsProperty() const { return !is_static && !name.text.starts_with('$'); }
};

Variable FormalAt(const File& file, NodeId formal);
// The list of annotations in a term of the sort Modifiers.
NodeId AnnotationsOf(const Tree& tree, NodeId modifiers);

// A method or constructor, written or generated.
struct Routine {
  // Empty for a constructor.
  std::string name;
  uint32_t arity = 0;
  bool is_variable = false;
  // Under @Tolerate, Lombok does not see it.
  bool is_tolerated = false;
  // Only if it is written.
  std::optional<NodeId> node;
};

// A member to generate. Its name has the range of the name that it is made from.
struct Member {
  std::string role;
  Word name;
  std::string_view visibility = "IsPublic";
  bool is_static = false;
  bool is_final = false;
  bool is_abstract = false;
  // A field's type, or a method's result.
  Term type = Apply("VoidType");
  Terms type_parameters = {};
  Terms parameter_types = {};
  Term throws = List();
};

// A class with the members that it has so far.
class Class {
 public:
  // `node` is a ClassDecl or an Anonymous.
  Class(File& source, NodeId node);
  // One that is generated.
  Class(File& source, Word class_name, std::string binary_name)
      : file(source), name(std::move(class_name)), binary(std::move(binary_name)) {}

  Annotation Annotated(std::string_view annotation) const;
  Annotation Annotated(const Variable& variable, std::string_view annotation) const;
  Annotation Annotated(const Routine& routine, std::string_view annotation) const;
  Naming NamingOf(const Variable& field) const;
  bool IsBoolean(const Variable& field) const;
  // With the class's own type parameters as arguments.
  Term Type() const;

  const Variable* FindField(std::string_view field) const;
  // As Lombok looks for one: in any case of letters, and with any arity if none is given.
  const Routine* FindMethod(std::string_view method, std::optional<uint32_t> arity) const;
  bool HasConstructor() const { return FindMethod("", std::nullopt) != nullptr; }

  void AddMethod(Member method);
  void AddConstructor(std::string_view visibility, Terms parameter_types);
  void AddField(Member field, Term value = List());
  void AddClass(Member member, Class&& inner);
  // Lets a rename of the field follow into the string literal.
  void Mention(const Word& field);
  // The class has members that are not known.
  void Unforeseen(const std::string& reason);
  // The declaration of this name may not be renamed.
  void Pin(const Word& declared, const std::string& reason);
  // Nor may the members of that type.
  void PinMembersOf(NodeId type, const std::string& reason);
  bool HasAdditions() const { return !added_.empty(); }
  // Hands what was added to the file's patch.
  void Finish();

  File& file;
  Word name;
  std::string binary;
  std::string kind = "ClassKind";
  const Class* outer = nullptr;
  // Of a written class, and `modifiers` only of one with a name.
  std::optional<NodeId> modifiers;
  std::optional<NodeId> members;
  std::vector<NodeId> type_parameters;
  bool is_final = false;
  bool extends_object = true;
  std::vector<Variable> fields;
  std::vector<Routine> routines;
  std::map<std::string, Class*> inner_classes;

 private:
  void ReadMember(NodeId member);
  void AddRoutine(Routine routine);
  void AddGenerated(const Member& member, Term declaration);

  std::multimap<std::string, size_t> routines_by_folded_name_;
  std::set<std::string> generated_fields_;
  bool is_unforeseen_ = false;
  Terms added_;
};

// The type `dotted<arguments>`, to be looked up as if it were written.
Term NamedType(std::string_view dotted, Terms arguments = {}, Range range = {});
// A class of a library, by its binary name.
inline Term LibraryType(std::string_view binary) { return Apply("Implied", {String(binary)}); }
inline Term BasicType(std::string_view primitive) { return Apply("Basic", {Apply(primitive)}); }
// Copies of type parameters. `owner` and an index make their ids.
Terms CopiedParameters(const Tree& tree, const std::vector<NodeId>& parameters,
                       const std::string& owner);
// The same as type arguments.
Terms AsArguments(const Tree& tree, const std::vector<NodeId>& parameters);

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_CLASS_H_

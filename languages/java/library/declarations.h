#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_DECLARATIONS_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_DECLARATIONS_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/tree.h"
#include "languages/java/library/class_file.h"
#include "languages/java/library/class_path.h"
#include "languages/java/library/signature.h"

namespace refsynth::languages::java {

// Adds what one class declares to a tree, as data of the relations in rules/graph.stx.
class Declarations {
 public:
  Declarations(const ClassPath& class_path, const ClassFile& file, Tree& out);

  // As its package or enclosing class declares it.
  void AddType();
  void AddInfo();
  void AddSupertypes();
  // Those with this name, or all.
  void AddFields(std::optional<std::string_view> name);
  void AddMethods(std::optional<std::string_view> name);
  void AddConstructors();
  // `place` is what follows '#' in the variable's id.
  void AddBound(std::string_view place);

 private:
  struct Variable {
    std::string name;
    std::string id;
  };

  static void Declare(const Signature& signature, const std::string& prefix,
                      std::vector<Variable>& variables);
  // Brings the method's type variables into scope.
  std::optional<Signature> EnterMethod(size_t index);

  void Info();
  void Owner();
  void Access(uint16_t flags);
  void Truth(bool value) { out_.AddApply(value ? "Yes" : "No", 0); }
  void Method(const ClassFile::Member& method, const Signature& signature);
  void Variables(const std::vector<Variable>& variables);
  void VariableType(const std::string& id);
  void Types(const std::vector<TypeSignature>& types);
  void Type(const TypeSignature& type);
  void ClassType(const TypeSignature& type);
  void Unknown();

  bool is_inner() const { return !file_.outer.empty() && (file_.flags & kAccStatic) == 0; }
  bool is_generic() const { return !own_.empty() || !inherited_.empty(); }

  const ClassPath& class_path_;
  const ClassFile& file_;
  Tree& out_;
  std::optional<Signature> signature_;
  // The type variables of the current method, the class, and the classes around it.
  std::vector<Variable> local_;
  std::vector<Variable> own_;
  std::vector<Variable> inherited_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_DECLARATIONS_H_

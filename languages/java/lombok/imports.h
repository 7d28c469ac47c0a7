#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_IMPORTS_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_IMPORTS_H_

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "engine/term/tree.h"

namespace refsynth::languages::java::lombok {

// The dotted text of a TypeName.
std::string Dotted(const Tree& tree, NodeId type_name);

// What a type's name means as far as one file tells, which is all that Lombok goes by.
class Imports {
 public:
  explicit Imports(const Tree& file);

  // Whether a TypeName stands for the class of this qualified name.
  bool Means(NodeId type_name, std::string_view qualified) const;
  // The name of a class of Lombok's without its package, such as "Builder.Default"; else "".
  std::string LombokName(NodeId type_name) const;

 private:
  void FindDeclared();
  bool IsDeclared(const std::string& name, NodeId use) const;
  bool IsOnDemand(const std::string& written, std::string_view qualified) const;
  // With its first word replaced by what is imported under it; "" if the file declares that word.
  std::string Expanded(const std::string& written, NodeId use) const;

  const Tree& file_;
  std::map<std::string, std::string> single_;
  std::set<std::string> on_demand_;
  // Each class of the file, with the list of members or statements that declares it.
  std::multimap<std::string, NodeId> declared_;
};

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_IMPORTS_H_

#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_CATALOG_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_CATALOG_H_

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/binding/analysis.h"
#include "engine/binding/read_only_ids.h"
#include "engine/refactor/locks.h"
#include "languages/java/editing/outline.h"
#include "languages/java/migration/edited_library.h"
#include "languages/java/migration/steps.h"

namespace refsynth::languages::java::migration {

// The classes and members of the program and of its library alike, by the ids that locks use.
class Catalog {
 public:
  struct Class {
    std::string id;
    // As the program knows it, so for a restored class its old name.
    ClassName name;
    // Its name in the program.
    std::optional<Node> token;
    bool is_local = false;
  };
  struct Member {
    std::string id;
    const Class* owner = nullptr;
    std::string name;
    // Nothing for a field.
    std::optional<std::vector<std::string>> parameters;
    bool is_static = false;
    bool is_variadic = false;
    std::optional<Node> token;
  };

  // `library` is the one on the class path, and `restored` what the program was bound with besides.
  Catalog(const Analysis& analysis, const Locks& locks, const Library& library,
          const LibraryEdits& restored);

  const Library& library() const { return library_; }
  const std::vector<const Class*>& source_classes() const { return source_classes_; }
  std::string IdOf(const Target& target) const;

  // Null if the id is not that of one. Constructors are no members.
  const Class* ClassOf(const std::string& id);
  const Member* MemberOf(const std::string& id);
  // The class that declares a member or constructor.
  const Class* OwnerOf(const std::string& id);

  // Itself, then the nearest.
  const std::vector<const Class*>& AncestorsOf(const Class& type);
  const std::vector<Member>& MembersOf(const Class& type);
  // Innermost first.
  std::vector<const Class*> ClassesAround(Node node);

  // For an erased type, such as "java.util.Map.Entry[]".
  ClassName NameOfType(const std::string& type) const;
  // As it is called where it has the name.
  MethodName Describe(const Class& owner, std::string name,
                      const std::optional<std::vector<std::string>>& parameters);

 private:
  void AddSourceClass(Node token);
  std::optional<Member> DescribeSourceMember(const Class& owner, Node token) const;
  std::vector<std::string> SupertypesOf(const Class& type) const;

  const Analysis& analysis_;
  const Locks& locks_;
  const Library& library_;
  const LibraryEdits& restored_;
  ReadOnlyIds read_only_ids_;
  // Nothing for a library's id that is no class's.
  std::unordered_map<std::string, std::optional<Class>> classes_;
  std::vector<const Class*> source_classes_;
  std::map<std::string, ClassName> source_names_;
  // From the id of each member in source form to that of its class, and from there to the names.
  std::unordered_map<std::string, std::string> owners_;
  std::unordered_map<std::string, std::vector<Site>> owned_;
  std::unordered_map<const Class*, std::vector<const Class*>> ancestors_;
  std::unordered_map<const Class*, std::vector<Member>> members_;
};

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_CATALOG_H_

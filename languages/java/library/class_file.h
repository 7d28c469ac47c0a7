#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_FILE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_FILE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages::java {

// JVMS 4.1, 4.5, 4.6.
enum AccessFlag : uint16_t {
  kAccPublic = 0x1,
  kAccPrivate = 0x2,
  kAccProtected = 0x4,
  kAccStatic = 0x8,
  kAccFinal = 0x10,
  kAccVarargs = 0x80,
  kAccInterface = 0x200,
  kAccAbstract = 0x400,
  kAccSynthetic = 0x1000,
  kAccAnnotation = 0x2000,
  kAccEnum = 0x4000,
};

// What source code can see of a class file. Names are internal ones, such as "java/util/Map$Entry".
struct ClassFile {
  struct Member {
    uint16_t flags = 0;
    bool is_constant = false;
    std::string name;
    std::string descriptor;
    // Empty where nothing is generic, as for the class.
    std::string signature;
    std::vector<std::string> exceptions;
  };

  // For a member class, as it was declared.
  uint16_t flags = 0;
  // Of Java, which it was compiled for. An API does not keep it.
  int release = 0;
  // A local, anonymous or synthetic class.
  bool is_hidden = false;
  std::string name;
  // The class that has this one as a member, if any.
  std::string outer;
  std::string signature;
  // The superclass first.
  std::vector<std::string> supertypes;
  // The simple names of the member classes.
  std::vector<std::string> classes;
  std::vector<Member> fields;
  std::vector<Member> methods;
  // In an annotation interface: the constants in its `@Target`.
  std::vector<std::string> targets;
  // In a module descriptor: the packages that it exports to all, and the modules that it passes on.
  std::vector<std::string> exports;
  std::vector<std::string> transitive;
};

inline constexpr std::string_view kModuleDescriptor = "module-info";

// JVMS 4. Throws Error(kBadInput).
ClassFile ParseClassFile(std::string_view bytes);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_FILE_H_

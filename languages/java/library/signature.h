// Descriptors and generic signatures (JVMS 4.3, 4.7.9.1).
#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_SIGNATURE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_SIGNATURE_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages::java {

struct TypeSignature {
  // The first character of its encoding: a primitive's letter, 'V', 'L', 'T', '[', '*', '+' or '-'.
  char tag = 'V';
  // A class's internal name, or a variable's.
  std::string name;
  // A class's type arguments, an array's element, or a wildcard's bound.
  std::vector<TypeSignature> parts;
  // The parameterized class around an inner class, if it is written.
  std::vector<TypeSignature> outer;
};

struct Signature {
  struct Parameter {
    std::string name;
    std::vector<TypeSignature> bounds;
  };

  std::vector<Parameter> type_parameters;
  std::vector<TypeSignature> parameters;
  // A field's type, a class's supertypes, or a method's result.
  std::vector<TypeSignature> types;
};

// Of a class, field or method. Nothing if the text is malformed; otherwise `types` is not empty.
std::optional<Signature> ParseSignature(std::string_view text);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_SIGNATURE_H_

#include "languages/java/library/signature.h"

#include <algorithm>
#include <utility>

namespace refsynth::languages::java {
namespace {

// After a fault it has no text left, so every loop ends.
class SignatureParser {
 public:
  explicit SignatureParser(std::string_view text) : rest_(text) {}

  std::optional<Signature> Run() {
    Signature signature;
    if (Accept('<')) {
      while (Before('>')) signature.type_parameters.push_back(TypeParameter());
    }
    if (Accept('(')) {
      while (Before(')')) signature.parameters.push_back(Type(0));
    }
    do {
      signature.types.push_back(Type(0));
    } while (!rest_.empty() && rest_[0] != '^');
    if (failed_) return std::nullopt;
    return signature;
  }

 private:
  static constexpr int kDeepestType = 255;

  void Fail() {
    failed_ = true;
    rest_ = {};
  }

  bool Accept(char expected) {
    if (!rest_.starts_with(expected)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  // Whether a list goes on; if not, takes its closing character.
  bool Before(char closing) {
    if (rest_.empty()) Fail();
    return !failed_ && !Accept(closing);
  }

  std::string Identifier() {
    const std::string_view name = rest_.substr(0, rest_.find_first_of(":;<."));
    rest_.remove_prefix(name.size());
    if (name.empty()) Fail();
    return std::string(name);
  }

  Signature::Parameter TypeParameter() {
    Signature::Parameter parameter{Identifier()};
    if (!rest_.starts_with(':')) Fail();
    while (Accept(':')) {
      if (!rest_.starts_with(':')) parameter.bounds.push_back(Type(0));
    }
    return parameter;
  }

  TypeSignature Type(int depth) {
    if (rest_.empty() || depth > kDeepestType) {
      Fail();
      return {};
    }
    TypeSignature type{rest_[0]};
    rest_.remove_prefix(1);
    if (type.tag == 'L') return ClassType(depth);
    if (type.tag == 'T') {
      type.name = Identifier();
      if (!Accept(';')) Fail();
    } else if (type.tag == '[' || type.tag == '+' || type.tag == '-') {
      type.parts.push_back(Type(depth + 1));
    } else if (std::string_view("BCDFIJSZV*").find(type.tag) == std::string_view::npos) {
      Fail();
    }
    return type;
  }

  TypeSignature ClassType(int depth) {
    TypeSignature type{'L', Identifier()};
    for (; depth <= kDeepestType; ++depth) {
      if (Accept('<')) {
        while (Before('>')) type.parts.push_back(Type(depth + 1));
      }
      if (!Accept('.')) break;
      TypeSignature inner{'L', type.name + '$' + Identifier()};
      inner.outer.push_back(std::move(type));
      type = std::move(inner);
    }
    if (!Accept(';')) Fail();
    return type;
  }

  std::string_view rest_;
  bool failed_ = false;
};

}  // namespace

std::optional<Signature> ParseSignature(std::string_view text) {
  return SignatureParser(text).Run();
}

}  // namespace refsynth::languages::java

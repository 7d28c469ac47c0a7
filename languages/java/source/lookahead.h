#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_LOOKAHEAD_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_LOOKAHEAD_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "languages/java/source/tokens.h"

namespace refsynth::languages::java {

// The index of a token.
using Place = uint32_t;
using Places = absl::InlinedVector<Place, 2>;

// A file's tokens, and how far a construct that starts at one of them reaches. Brackets are paired
// once, so that looking past them costs nothing. Whatever is skipped is checked only when the
// parser comes to it.
class Lookahead {
 public:
  struct Dimensions {
    uint32_t count = 0;
    // Whether the last is `...`.
    bool is_variable = false;
    Places annotations;
    Place end = 0;
  };
  struct Type {
    Place start = 0;
    // The first token after the leading annotations.
    Place element = 0;
    bool has_arguments = false;
    // These also have the annotations that follow a type with arguments.
    Dimensions dimensions;

    Place end() const { return dimensions.end; }
  };
  struct Modifiers {
    Place start = 0;
    Place end = 0;
    Places annotations;
    // These are constructors of rules/syntax.stx.
    std::string_view visibility = "IsPackage";
    std::string_view trait = "Ordinary";
    bool is_static = false;
    bool is_final = false;
    bool is_abstract = false;
  };

  // `source` must outlive this.
  Lookahead(const Unescaped& source, const Budget& budget);

  // The place after the last token. All later places are like it.
  Place end() const { return static_cast<Place>(tokens_.size() - 1); }
  const Token& operator[](Place at) const { return tokens_[at < end() ? at : end()]; }
  std::string_view Text(Place at) const { return source_.Text((*this)[at].range); }
  bool Is(Place at, std::string_view text) const { return Text(at) == text; }
  bool IsName(Place at) const { return (*this)[at].kind == TokenKind::kIdentifier || Is(at, "_"); }
  bool IsPrimitive(Place at) const;
  bool IsAnnotation(Place at) const { return Is(at, "@") && !Is(at + 1, "interface"); }
  // The longest operator that starts here. It has one token for each character.
  std::string_view Operator(Place at) const;
  // At `class`, `interface`, `@interface`, `enum` or `record`.
  bool StartsClass(Place at) const;

  // Each of these gives the place after the construct.
  // One token, or a pair of `(`, `[` or `{` with all that is inside.
  Place Skip(Place at) const;
  Place SkipName(Place at) const;
  Place SkipAnnotations(Place at, Places* found = nullptr) const;
  // Gives `at` if no `<` is there that can start type arguments or parameters.
  Place SkipAngles(Place at) const;
  // The first of these signs outside brackets; or else a closing bracket, or the end.
  Place Find(Place at, std::string_view signs) const;

  Dimensions ScanDimensions(Place at) const;
  std::optional<Type> ScanType(Place at) const;
  Modifiers ScanModifiers(Place at) const;

 private:
  void PairBrackets(const Budget& budget);
  bool MayStandInAngles(Place at) const;
  bool IsSealed(Place at) const;

  const Unescaped& source_;
  std::vector<Token> tokens_;
  // For an opening bracket, its closing one. Else 0.
  std::vector<Place> partners_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_LOOKAHEAD_H_

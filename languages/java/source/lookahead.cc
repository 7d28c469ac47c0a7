#include "languages/java/source/lookahead.h"

#include <algorithm>
#include <array>

#include "languages/common/nesting.h"

namespace refsynth::languages::java {
namespace {

using namespace std::string_view_literals;

// A longer one comes before its prefixes.
constexpr std::array kLongOperators = {">>>="sv, ">>>"sv, ">>="sv, "<<="sv, ">>"sv, "<<"sv,
                                       ">="sv,   "<="sv,  "=="sv,  "!="sv,  "&&"sv, "||"sv,
                                       "++"sv,   "--"sv,  "+="sv,  "-="sv,  "*="sv, "/="sv,
                                       "%="sv,   "&="sv,  "|="sv,  "^="sv,  "->"sv, "::"sv};
constexpr std::array kTypeKeywords = {"int"sv,   "boolean"sv, "char"sv,  "byte"sv, "long"sv,
                                      "short"sv, "double"sv,  "float"sv, "void"sv};
constexpr std::array kOtherModifiers = {"synchronized"sv, "transient"sv, "volatile"sv, "strictfp"sv,
                                        "default"sv};
constexpr std::string_view kOpening = "([{";
constexpr std::string_view kClosing = ")]}";

// Returns false if the word is no modifier.
bool AddModifier(std::string_view word, Lookahead::Modifiers& modifiers) {
  if (word == "public" || word == "protected" || word == "private") {
    modifiers.visibility = word == "public"    ? "IsPublic"
                           : word == "private" ? "IsPrivate"
                                               : "IsProtected";
  } else if (word == "static" || word == "final") {
    (word == "static" ? modifiers.is_static : modifiers.is_final) = true;
  } else if (word == "abstract") {
    modifiers.is_abstract = true;
  } else if (word == "native") {
    modifiers.trait = "Native";
  } else {
    return std::ranges::count(kOtherModifiers, word) != 0;
  }
  return true;
}

}  // namespace

Lookahead::Lookahead(const Unescaped& source, const Budget& budget)
    : source_(source), tokens_(Tokenize(source, budget)) {
  const auto size = static_cast<uint32_t>(source.text().size());
  tokens_.push_back({TokenKind::kEnd, {size, size}});
  PairBrackets(budget);
}

// A `<` is paired only with a `>` that it reaches over tokens of types. Those may hold the
// parentheses of an annotation, so each bracket has its own `<`s.
void Lookahead::PairBrackets(const Budget& budget) {
  struct Open {
    Place bracket;
    size_t outer_angles;
  };
  Nesting polling(budget);
  partners_.resize(tokens_.size());
  std::vector<Open> open = {{end(), 0}};
  std::vector<Place> angles;
  Place annotation_arguments = end();
  for (Place at = 0; at < end(); ++at) {
    polling.Tick();
    const char sign = tokens_[at].kind == TokenKind::kSign ? Text(at)[0] : '\0';
    if (sign == '@') annotation_arguments = SkipName(at + 1);
    if (kOpening.find(sign) != std::string_view::npos) {
      if (sign != '[' && at != annotation_arguments) angles.resize(open.back().outer_angles);
      open.push_back({at, angles.size()});
      partners_[at] = end();
    } else if (const size_t kind = kClosing.find(sign); kind != std::string_view::npos) {
      if (!Is(open.back().bracket, kOpening.substr(kind, 1))) continue;
      partners_[open.back().bracket] = at;
      angles.resize(open.back().outer_angles);
      open.pop_back();
    } else if (sign == '<') {
      angles.push_back(at);
    } else if (angles.size() > open.back().outer_angles) {
      if (sign == '>') partners_[angles.back()] = at;
      angles.resize(sign == '>'            ? angles.size() - 1
                    : MayStandInAngles(at) ? angles.size()
                                           : open.back().outer_angles);
    }
  }
}

bool Lookahead::MayStandInAngles(Place at) const {
  const std::string_view text = Text(at);
  return IsName(at) || IsPrimitive(at) || text == "extends" || text == "super" ||
         (text.size() == 1 && ".,?&@"sv.find(text[0]) != std::string_view::npos);
}

bool Lookahead::IsPrimitive(Place at) const {
  return (*this)[at].kind == TokenKind::kKeyword &&
         std::ranges::count(kTypeKeywords, Text(at)) != 0;
}

std::string_view Lookahead::Operator(Place at) const {
  if ((*this)[at].kind != TokenKind::kSign) return {};
  if ((*this)[at + 1].kind == TokenKind::kSign) {
    const std::string_view rest = source_.text().substr(tokens_[at].range.start);
    for (const std::string_view sign : kLongOperators) {
      if (sign[0] == rest[0] && rest.starts_with(sign)) return sign;
    }
  }
  return Text(at);
}

bool Lookahead::StartsClass(Place at) const {
  const std::string_view word = Text(at);
  if (word == "record") return IsName(at + 1) && (Is(at + 2, "(") || Is(at + 2, "<"));
  return word == "class" || word == "interface" || word == "enum" ||
         (word == "@" && Is(at + 1, "interface"));
}

Place Lookahead::Skip(Place at) const {
  if (at >= end()) return end();
  return std::min(end(), (partners_[at] == 0 || Is(at, "<") ? at : partners_[at]) + 1);
}

Place Lookahead::SkipName(Place at) const {
  if (!IsName(at)) return at;
  while (Is(at + 1, ".") && IsName(at + 2)) at += 2;
  return at + 1;
}

Place Lookahead::SkipAnnotations(Place at, Places* found) const {
  while (IsAnnotation(at)) {
    if (found != nullptr) found->push_back(at);
    at = SkipName(at + 1);
    if (Is(at, "(")) at = Skip(at);
  }
  return at;
}

Place Lookahead::SkipAngles(Place at) const {
  return Is(at, "<") && partners_[at] != 0 ? partners_[at] + 1 : at;
}

Place Lookahead::Find(Place at, std::string_view signs) const {
  for (; at < end(); at = Skip(at)) {
    if (tokens_[at].kind != TokenKind::kSign) continue;
    const char sign = Text(at)[0];
    if (signs.find(sign) != std::string_view::npos || kClosing.find(sign) != std::string_view::npos)
      break;
  }
  return std::min(at, end());
}

Lookahead::Dimensions Lookahead::ScanDimensions(Place at) const {
  Dimensions dimensions{.end = at};
  while (!dimensions.is_variable) {
    const Place bracket = SkipAnnotations(dimensions.end);
    dimensions.is_variable = Is(bracket, "...");
    if (!dimensions.is_variable && !(Is(bracket, "[") && Is(bracket + 1, "]"))) break;
    SkipAnnotations(dimensions.end, &dimensions.annotations);
    dimensions.end = bracket + (dimensions.is_variable ? 1 : 2);
    ++dimensions.count;
  }
  return dimensions;
}

std::optional<Lookahead::Type> Lookahead::ScanType(Place at) const {
  Type type{.start = at, .element = SkipAnnotations(at)};
  at = type.element;
  if (!IsName(at) && !IsPrimitive(at)) return std::nullopt;
  Places inner;
  for (bool goes_on = IsName(at++); goes_on;) {
    const Place after = SkipAngles(at);
    type.has_arguments |= after != at;
    at = after;
    goes_on = Is(at, ".") && IsName(SkipAnnotations(at + 1));
    if (goes_on) at = SkipAnnotations(at + 1, type.has_arguments ? &inner : nullptr) + 1;
  }
  type.dimensions = ScanDimensions(at);
  Places& annotations = type.dimensions.annotations;
  annotations.insert(annotations.begin(), inner.begin(), inner.end());
  return type;
}

// JLS 3.9. It may be a type's or a variable's name too.
bool Lookahead::IsSealed(Place at) const {
  return Is(at, "sealed") && (Is(at + 1, "@") || ((*this)[at + 1].kind == TokenKind::kKeyword &&
                                                  !Is(at + 1, "instanceof") && !Is(at + 1, "_")));
}

Lookahead::Modifiers Lookahead::ScanModifiers(Place at) const {
  Modifiers modifiers{.start = at};
  for (;; ++at) {
    at = SkipAnnotations(at, &modifiers.annotations);
    if (IsSealed(at)) {
      modifiers.trait = "Sealed";
    } else if (Is(at, "non") && Is(at + 1, "-") && IsSealed(at + 2)) {
      modifiers.trait = "NonSealed";
      at += 2;
    } else if ((*this)[at].kind != TokenKind::kKeyword || !AddModifier(Text(at), modifiers)) {
      break;
    }
  }
  modifiers.end = at;
  return modifiers;
}

}  // namespace refsynth::languages::java

// Classes and interfaces (JLS 8.1, 8.9, 8.10, 9.1).
#include <string>
#include <utility>

#include "languages/java/source/parser.h"

namespace refsynth::languages::java {
namespace {

std::string_view ClassKind(std::string_view keyword) {
  if (keyword == "class") return "ClassKind";
  if (keyword == "enum") return "EnumKind";
  return keyword == "record" ? "RecordKind" : "InterfaceKind";
}

}  // namespace

void Parser::Modifiers(const Flags& flags, Place parameters) {
  Constant(flags.visibility);
  Truth(flags.is_static);
  Truth(flags.is_final);
  Truth(flags.is_abstract);
  Notes(flags, parameters);
  Constant(flags.trait);
  tree_.AddApply("Modifiers", 6);
}

void Parser::Class(Flags flags, const std::string& prefix) {
  const auto level = Enter();
  // An annotation interface has "@".
  const std::string_view keyword = tokens_.Text(flags.end);
  at_ = flags.end + (keyword == "@" ? 2 : 1);
  flags.is_static |= keyword != "class";
  Modifiers(flags);
  Constant(ClassKind(keyword));
  Name();
  std::string outer = std::exchange(class_name_, prefix + std::string(tokens_.Text(at_ - 1)));
  tree_.AddString(class_name_);
  TypeParameters(/*of_class=*/true);
  const Place components = at_;
  if (keyword == "record") at_ = tokens_.Skip(at_);
  Supertypes(keyword);
  ReadAt(components, [&](Parser*) {
    keyword == "record" ? Enclosed("(", &Parser::Formal, ")") : tree_.AddList(0);
  });
  Members(keyword);
  class_name_ = std::move(outer);
  Apply("ClassDecl", 8, flags.start);
}

// The rules add the superclass of an enum, which has a type argument.
void Parser::Supertypes(std::string_view keyword) {
  const auto implied = [&](std::string_view name) {
    tree_.AddString(name);
    tree_.AddApply("Implied", 1);
  };
  const uint32_t mark = tree_.pending();
  if (keyword == "class" && Accept("extends")) {
    Type();
  } else if (keyword != "enum") {
    implied(keyword == "record" ? "java.lang.Record" : "java.lang.Object");
  }
  if (keyword == "@") implied("java.lang.annotation.Annotation");
  if (Accept(ClassKind(keyword) == "InterfaceKind" ? "extends" : "implements")) {
    do {
      Type();
    } while (Accept(","));
  }
  EndList(mark);
  Accept("permits") ? Separated(&Parser::Type) : tree_.AddList(0);
  tree_.AddApply("Supertypes", 2);
}

void Parser::Members(std::string_view keyword) {
  const Returns outer = returns_;
  const uint32_t mark = tree_.pending();
  Expect("{");
  if (keyword == "enum") {
    while (!Is(";") && !Is("}") && !Is(",")) {
      EnumConstant();
      if (!Accept(",")) break;
    }
    if (tree_.pending() == mark) Accept(",");
    if (!Is("}")) Expect(";");
  }
  while (!Accept("}")) {
    nesting_.Tick();
    if (!Accept(";")) Member(ClassKind(keyword) == "InterfaceKind");
  }
  EndList(mark);
  returns_ = outer;
}

void Parser::EnumConstant() {
  Flags flags{.start = at_};
  at_ = tokens_.SkipAnnotations(at_, &flags.annotations);
  Notes(flags);
  Name();
  Position();
  Is("(") ? Arguments() : tree_.AddList(0);
  Optional(Is("{"), &Parser::AnonymousBody);
  Apply("EnumConstant", 5, flags.start);
}

void Parser::AnonymousBody() {
  const auto level = Enter();
  const Place brace = at_;
  std::string outer = std::exchange(class_name_, LocalPrefix());
  tree_.AddString(class_name_);
  Members("class");
  class_name_ = std::move(outer);
  Name(tokens_[brace].range);
  Apply("Anonymous", 3, brace);
}

std::string Parser::LocalPrefix() {
  // Only the top-level class is repeated, or deep nesting would make long names.
  return class_name_.substr(0, class_name_.find("$$", 1)) + "$$" + std::to_string(NextPosition());
}

}  // namespace refsynth::languages::java

// Annotations (JLS 9.7) and Javadoc.
#include "languages/java/source/parser.h"

namespace refsynth::languages::java {

void Parser::Annotations(const Places& places) {
  for (const Place place : places) ReadAt(place, &Parser::Annotation);
  tree_.AddList(places.size());
}

void Parser::Annotation() {
  const auto level = Enter();
  const Place start = at_++;
  const Place outer_stop = std::exchange(stop_, tokens_.SkipName(at_));
  TypeName();
  stop_ = outer_stop;
  Is("(") ? Enclosed("(", &Parser::Element, ")") : tree_.AddList(0);
  Apply("Annotation", 2, start);
}

void Parser::Element() {
  const Place start = at_;
  const bool is_named = tokens_.IsName(at_) && tokens_.Operator(at_ + 1) == "=";
  if (is_named) {
    Name();
    ++at_;
  } else {
    tree_.AddString("value");
  }
  ElementValue();
  Apply(is_named ? "Element" : "SoleElement", 2, start);
}

void Parser::ElementValue() {
  if (Is("{")) return Elements(&Parser::ElementValue);
  if (!tokens_.IsAnnotation(at_)) return Expression();
  Annotation();
  Wrap("Nested");
}

// A receiver parameter declares nothing, so its types count as merely mentioned.
void Parser::Notes(const Flags& flags, Place parameters) {
  Annotations(flags.annotations);
  Docs(flags.start);
  const uint32_t mark = tree_.pending();
  if (parameters != 0 && SkipReceiver(parameters) != parameters + 1) {
    ReadAt(parameters + 1, [this](Parser*) {
      Places annotations;
      const Place start = std::exchange(at_, tokens_.SkipAnnotations(at_, &annotations));
      Type();
      if (!Is("this")) Type();
      Annotations(annotations);
      Constant("VoidType");
      Apply("Annotated", 2, start);
    });
  }
  EndList(mark);
  tree_.AddApply("Notes", 3);
}

void Parser::Docs(Place declaration) {
  const uint32_t mark = tree_.pending();
  if (const Range comment = tokens_[declaration].doc; !comment.empty() && !is_outline_) {
    for (const DocReference& reference : ParseJavadoc(source_.text(), comment, budget_))
      Doc(reference);
  }
  EndList(mark);
}

void Parser::DocTypeName(std::span<const Range> words) {
  for (const Range& word : words) {
    nesting_.Tick();
    Name(word);
    const bool first = &word == words.data();
    tree_.AddApply(first ? "TypeId" : "TypeDot", first ? 1 : 2,
                   source_.Original({words[0].start, word.end}));
  }
}

void Parser::Doc(const DocReference& reference) {
  using DocKind = DocReference::Kind;
  DocTypeName(reference.type);
  if (reference.kind == DocKind::kType) {
    Wrap("DocType");
    return;
  }
  if (reference.kind == DocKind::kParameter || reference.kind == DocKind::kTypeParameter) {
    Name(reference.name);
    Wrap(reference.kind == DocKind::kParameter ? "DocParameter" : "DocTypeParameter");
    return;
  }
  tree_.AddList(reference.type.empty() ? 0 : 1);
  Name(reference.name);
  const uint32_t start =
      reference.type.empty() ? reference.name.start - 1 : reference.type[0].start;
  const Range place = source_.Original({start, reference.name.end});
  if (reference.kind == DocKind::kField) {
    tree_.AddApply("DocField", 2, place);
    return;
  }
  for (const DocReference::Parameter& parameter : reference.parameters) {
    if (Primitive(source_.Text(parameter.type[0]))) {
      Wrap("Basic");
    } else {
      DocTypeName(parameter.type);
      tree_.AddList(0);
      tree_.AddApply("Named", 2);
    }
    Wrap("ArrayOf", parameter.dimensions);
  }
  tree_.AddList(static_cast<uint32_t>(reference.parameters.size()));
  tree_.AddApply("DocMethod", 3, place);
}

}  // namespace refsynth::languages::java

// Annotations and Javadoc.
#include "languages/java/source/lowering.h"

namespace refsynth::languages::java {

// Adds those among the node's children, and says how many.
uint32_t Lowering::AddAnnotations(SyntaxNode parent) {
  uint32_t count = 0;
  for (const SyntaxNode child : parent.named_children()) {
    if (!IsAnnotation(child) || IsIn(child, Field::kValue)) continue;
    Annotation(child);
    ++count;
  }
  return count;
}

void Lowering::Annotations(SyntaxNode declaration) {
  uint32_t count = AddAnnotations(Child(declaration, Kind::kModifiers));
  count += AddAnnotations(declaration);
  for (const SyntaxNode child : declaration.named_children()) {
    if (KindOf(child) == Kind::kVariableDeclarator) {
      count += AddAnnotations(Child(child, Field::kDimensions));
    }
  }
  if (KindOf(declaration) == Kind::kResource) {
    count += AddAnnotations(Child(declaration, Field::kDimensions));
  }
  tree_.AddList(count);
}

void Lowering::Annotation(SyntaxNode node) {
  const auto level = nesting_.Enter(Place(node));
  TypeName(Child(node, Field::kName));
  const uint32_t mark = tree_.pending();
  for (const SyntaxNode element : Child(node, Field::kArguments).named_children()) {
    if (KindOf(element) == Kind::kElementValuePair) {
      Name(Child(element, Field::kKey));
      Expression(Child(element, Field::kValue));
      Apply("Element", 2, element);
    } else {
      tree_.AddString("value");
      Expression(element);
      Apply("SoleElement", 2, element);
    }
  }
  EndList(mark);
  Apply("Annotation", 2, node);
}

void Lowering::Notes(SyntaxNode declaration) {
  Annotations(declaration);

  uint32_t mark = tree_.pending();
  const Range comment = declaration ? skeleton_.TokenAt(declaration.range().start).doc : Range();
  if (!comment.empty()) {
    for (const DocReference& reference : ParseJavadoc(source_.text(), comment, budget_)) {
      Doc(reference);
    }
  }
  EndList(mark);

  mark = tree_.pending();
  if (KindOf(declaration) == Kind::kModuleDeclaration) ModuleTypes(declaration);
  const SyntaxNode receiver =
      Child(Child(declaration, Field::kParameters), Kind::kReceiverParameter);
  for (const SyntaxNode part : receiver.named_children()) {
    if (!IsAnnotation(part) && KindOf(part) != Kind::kThis) Type(part);
  }
  if (receiver) {
    tree_.AddList(AddAnnotations(receiver));
    Constant("VoidType");
    Apply("Annotated", 2, receiver);
  }
  EndList(mark);
  tree_.AddApply("Notes", 3);
}

void Lowering::DocTypeName(std::span<const Range> words) {
  for (const Range& word : words) {
    nesting_.Tick();
    Name(word);
    const bool first = &word == words.data();
    tree_.AddApply(first ? "TypeId" : "TypeDot", first ? 1 : 2,
                   source_.Original({words[0].start, word.end}));
  }
}

void Lowering::Doc(const DocReference& reference) {
  using DocKind = DocReference::Kind;
  DocTypeName(reference.type);
  if (reference.kind == DocKind::kType) {
    Wrap("DocType", 1);
    return;
  }
  if (reference.kind == DocKind::kParameter || reference.kind == DocKind::kTypeParameter) {
    Name(reference.name);
    Wrap(reference.kind == DocKind::kParameter ? "DocParameter" : "DocTypeParameter", 1);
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
      Wrap("Basic", 1);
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

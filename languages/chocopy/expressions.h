#ifndef REFSYNTH_LANGUAGES_CHOCOPY_EXPRESSIONS_H_
#define REFSYNTH_LANGUAGES_CHOCOPY_EXPRESSIONS_H_

#include <string_view>

#include "engine/term/tree.h"
#include "languages/chocopy/python_grammar.h"
#include "languages/common/nesting.h"

namespace refsynth::languages::chocopy {

// Throws Error(kSyntax) saying that ChocoPy has no `what`; by default the node's kind.
[[noreturn]] void ThrowNotChocoPy(SyntaxNode node, std::string_view what = {});

// Throws if the last element in the node's brackets is followed by a comma.
void RejectTrailingComma(SyntaxNode node);

// Each public member adds one subtree, or throws Error(kSyntax) for Python that is not ChocoPy.
class ExpressionLowering {
 public:
  ExpressionLowering(Tree& tree, Nesting& nesting) : tree_(tree), nesting_(nesting) {}

  void Expression(SyntaxNode node);
  void Target(SyntaxNode node);
  void Literal(SyntaxNode node);
  void Name(SyntaxNode node);
  // Takes the `type` node.
  void Annotation(SyntaxNode node);

 private:
  bool ContinuesChain(SyntaxNode node) const;
  void ChainLink(SyntaxNode node);
  void Operand(SyntaxNode node);
  void Binary(SyntaxNode node);
  void Conditional(SyntaxNode node);
  void Elements(SyntaxNode node);
  bool TryLiteral(SyntaxNode node);
  void Integer(SyntaxNode node);
  void Name(std::string_view text, Range range);
  void TypeName(SyntaxNode node);

  const PythonGrammar& python_ = PythonGrammar::Get();
  Tree& tree_;
  Nesting& nesting_;
};

}  // namespace refsynth::languages::chocopy

#endif  // REFSYNTH_LANGUAGES_CHOCOPY_EXPRESSIONS_H_

#include "languages/chocopy/expressions.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <vector>

#include "languages/chocopy/names.h"
#include "languages/common/syntax_error.h"

namespace refsynth::languages::chocopy {
namespace {

constexpr auto kOperators = std::to_array<std::string_view>(
    {"+", "-", "*", "//", "%", "==", "!=", "<", "<=", ">", ">=", "is", "and", "or"});

// The text between the quotes of a string, which has no prefix and only ChocoPy's four escapes.
std::string_view StringContent(SyntaxNode node) {
  const std::string_view text = node.text();
  if (!text.starts_with('"') || text.starts_with(R"(""")")) {
    ThrowSyntaxError("a ChocoPy string stands between two double quotes", node.range());
  }
  const std::string_view content = text.substr(1, text.size() - 2);
  for (size_t at = content.find('\\'); at != std::string_view::npos;
       at = content.find('\\', at + 2)) {
    if (std::string_view(R"("\nt)").find(text[at + 2]) == std::string_view::npos) {
      ThrowSyntaxError(R"(the escapes of ChocoPy are \", \\, \n and \t)", node.range());
    }
  }
  return content;
}

}  // namespace

void ThrowNotChocoPy(SyntaxNode node, std::string_view what) {
  std::string words(what);
  if (words.empty()) {
    words = PythonGrammar::Get().grammar.KindName(node.kind());
    std::ranges::replace(words, '_', ' ');
  }
  ThrowSyntaxError("ChocoPy has no " + words, node.range());
}

void RejectTrailingComma(SyntaxNode node) {
  SyntaxNode comma;
  for (const SyntaxNode child : node.children()) {
    if (child.named()) comma = {};
    if (child.kind() == PythonGrammar::Get().comma) comma = child;
  }
  if (comma) ThrowNotChocoPy(comma, "trailing comma");
}

// Chains such as `a + b + c` and `a.b().c` lean left, and are walked without recursion.
void ExpressionLowering::Expression(SyntaxNode node) {
  const auto level = nesting_.Enter(node.range());
  std::vector<SyntaxNode> links;
  for (; ContinuesChain(node); node = node.NamedChild()) links.push_back(node);
  Operand(node);
  for (size_t index = links.size(); index-- > 0;) ChainLink(links[index]);
}

bool ExpressionLowering::ContinuesChain(SyntaxNode node) const {
  const SyntaxKind kind = node.kind();
  return kind == python_.binary_operator || kind == python_.boolean_operator ||
         kind == python_.comparison_operator || kind == python_.attribute ||
         kind == python_.subscript || kind == python_.call;
}

// Completes a node whose first child has been added.
void ExpressionLowering::ChainLink(SyntaxNode node) {
  nesting_.Tick();
  const SyntaxNode second = node.NamedChild(1);
  if (node.kind() == python_.attribute) {
    Name(second);
    tree_.AddApply("Member", 2, node.range());
  } else if (node.kind() == python_.subscript) {
    if (node.ChildOfKind(python_.comma)) ThrowNotChocoPy(node, "tuple as an index");
    Expression(second);
    tree_.AddApply("Index", 2, node.range());
  } else if (node.kind() == python_.call) {
    const SyntaxNode callee = node.NamedChild();
    if (callee.kind() != python_.identifier && callee.kind() != python_.attribute) {
      ThrowSyntaxError("only a function, class or method can be called", callee.range());
    }
    if (second.kind() != python_.argument_list) ThrowNotChocoPy(second);
    Elements(second);
    tree_.AddApply("Call", 2, node.range());
  } else {
    Binary(node);
  }
}

void ExpressionLowering::Binary(SyntaxNode node) {
  if (node.NamedChild(2)) ThrowNotChocoPy(node, "chained comparison");
  auto children = node.children();
  ++children;
  const SyntaxNode sign = *children;
  if (std::ranges::find(kOperators, sign.text()) == kOperators.end()) {
    ThrowNotChocoPy(sign, "operator " + QuoteSource(sign.text()));
  }
  tree_.AddString(sign.text(), sign.range());
  Expression(node.NamedChild(1));
  tree_.AddApply("Binary", 3, node.range());
}

void ExpressionLowering::Operand(SyntaxNode node) {
  const SyntaxKind kind = node.kind();
  if (kind == python_.identifier) {
    Name(node);
    tree_.AddApply("Var", 1, node.range());
  } else if (kind == python_.list) {
    Elements(node);
    tree_.AddApply("List", 1, node.range());
  } else if (kind == python_.parenthesized_expression) {
    Expression(node.NamedChild());
    tree_.AddApply("Paren", 1, node.range());
  } else if (kind == python_.not_operator) {
    Expression(node.NamedChild());
    tree_.AddApply("Not", 1, node.range());
  } else if (kind == python_.unary_operator) {
    const std::string_view sign = node.text().substr(0, 1);
    if (sign != "-") ThrowNotChocoPy(node, "unary operator " + QuoteSource(sign));
    Expression(node.NamedChild());
    tree_.AddApply("Negate", 1, node.range());
  } else if (kind == python_.conditional_expression) {
    Conditional(node);
  } else if (!TryLiteral(node)) {
    ThrowNotChocoPy(node);
  }
}

// `a if b else c if d else e` leans right.
void ExpressionLowering::Conditional(SyntaxNode node) {
  std::vector<Range> links;
  for (; node.kind() == python_.conditional_expression; node = node.NamedChild(2)) {
    Expression(node.NamedChild(0));
    Expression(node.NamedChild(1));
    links.push_back(node.range());
  }
  Expression(node);
  for (size_t index = links.size(); index-- > 0;) tree_.AddApply("Conditional", 3, links[index]);
}

void ExpressionLowering::Elements(SyntaxNode node) {
  RejectTrailingComma(node);
  const uint32_t before = tree_.pending();
  for (const SyntaxNode element : node.named_children()) Expression(element);
  tree_.AddList(tree_.pending() - before, node.range());
}

void ExpressionLowering::Target(SyntaxNode node) {
  const SyntaxKind kind = node.kind();
  if (kind != python_.identifier && kind != python_.attribute && kind != python_.subscript) {
    ThrowSyntaxError("only a variable, attribute or list element can be assigned", node.range());
  }
  Expression(node);
}

void ExpressionLowering::Literal(SyntaxNode node) {
  if (!TryLiteral(node)) ThrowSyntaxError("the initial value must be a literal", node.range());
}

bool ExpressionLowering::TryLiteral(SyntaxNode node) {
  const SyntaxKind kind = node.kind();
  if (kind == python_.integer) {
    Integer(node);
  } else if (kind == python_.string) {
    tree_.AddString(StringContent(node), node.range());
    tree_.AddApply("String", 1, node.range());
  } else if (kind == python_.true_literal || kind == python_.false_literal) {
    tree_.AddString(node.text(), node.range());
    tree_.AddApply("Boolean", 1, node.range());
  } else if (kind == python_.none_literal) {
    tree_.AddApply("None", 0, node.range());
  } else {
    return false;
  }
  return true;
}

void ExpressionLowering::Integer(SyntaxNode node) {
  const std::string_view digits = node.text();
  const char* const end = digits.data() + digits.size();
  int32_t value = 0;
  const auto [stop, failure] = std::from_chars(digits.data(), end, value);
  if (stop != end || (digits.size() > 1 && digits[0] == '0')) {
    ThrowSyntaxError("a ChocoPy integer is decimal digits without a leading zero", node.range());
  }
  if (failure != std::errc()) ThrowSyntaxError("the integer is above 2147483647", node.range());
  tree_.AddInteger(value, node.range());
  tree_.AddApply("Integer", 1, node.range());
}

void ExpressionLowering::Name(SyntaxNode node) { Name(node.text(), node.range()); }

// tree-sitter takes a keyword for a name wherever the keyword itself cannot stand.
void ExpressionLowering::Name(std::string_view text, Range range) {
  if (IsKeyword(text) || !IsIdentifier(text)) {
    ThrowSyntaxError("expected a name but found " + (text.empty() ? "nothing" : QuoteSource(text)),
                     range);
  }
  tree_.AddName(text, range);
}

void ExpressionLowering::Annotation(SyntaxNode node) { TypeName(node.NamedChild()); }

void ExpressionLowering::TypeName(SyntaxNode node) {
  const auto level = nesting_.Enter(node.range());
  if (node.kind() == python_.identifier) {
    Name(node);
  } else if (node.kind() == python_.string) {
    Name(StringContent(node), {node.range().start + 1, node.range().end - 1});
  } else if (node.kind() == python_.list && node.NamedChild() && !node.ChildOfKind(python_.comma)) {
    TypeName(node.NamedChild());
    tree_.AddApply("ListType", 1, node.range());
    return;
  } else {
    ThrowSyntaxError(R"(expected a type, such as int, "C" or [int])", node.range());
  }
  tree_.AddApply("ClassType", 1, node.range());
}

}  // namespace refsynth::languages::chocopy

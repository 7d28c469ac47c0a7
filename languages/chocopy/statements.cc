#include "languages/chocopy/statements.h"

#include <algorithm>
#include <string>

#include "languages/chocopy/expressions.h"
#include "languages/common/syntax_error.h"

namespace refsynth::languages::chocopy {
namespace {

// tree-sitter reads `type[0] = x`, `match[0]` and `print -x` as statements of other Pythons. In
// ChocoPy these words are plain names, so it gets to see them with another first letter.
void MaskSoftKeywords(std::string& text) {
  for (const std::string_view word : {"exec", "match", "print", "type"}) {
    for (size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) {
      if (at == 0 || text[at - 1] != '\\') text[at] = 'X';
    }
  }
}

// The grammar's scanner takes quadratic time over a run of comment lines, but not of blank ones.
void MaskCommentLines(std::string& text) {
  bool line_is_blank = true;
  bool in_comment = false;
  for (char& character : text) {
    if (character == '\n' || character == '\r') {
      line_is_blank = true;
      in_comment = false;
    } else if (in_comment || (line_is_blank && character == '#')) {
      in_comment = true;
      character = ' ';
    } else if (character != ' ' && character != '\t') {
      line_is_blank = false;
    }
  }
}

// tree-sitter forgives faults of layout, so the lowering checks it: every statement has a line of
// its own, and is indented like the others of its block.
class StatementLowering {
 public:
  StatementLowering(std::string_view text, const Budget& budget) : text_(text), nesting_(budget) {}

  Tree Program(SyntaxNode module) && {
    Body(module, Owner::kProgram, 0);
    tree_.AddApply("Program", 2, {0, static_cast<uint32_t>(text_.size())});
    return std::move(tree_);
  }

 private:
  enum class Owner : uint8_t { kProgram, kFunction, kClass };
  using Lines = SyntaxNode::Children;

  uint32_t Indentation(SyntaxNode line) const {
    constexpr uint32_t kTabStop = 8;
    const std::string_view before = text_.substr(0, line.range().start);
    const size_t last = before.find_last_not_of(" \t");
    if (last != std::string_view::npos && before[last] != '\n' && before[last] != '\r' &&
        before[last] != '\f') {
      ThrowSyntaxError("a statement must start its own line", FirstLine(line));
    }
    uint32_t columns = 0;
    for (const char blank : before.substr(last + 1)) {
      columns += blank == '\t' ? kTabStop - columns % kTabStop : 1;
    }
    return columns;
  }

  static Range FirstLine(SyntaxNode node) {
    const size_t length = std::min(node.text().find_first_of("\r\n"), node.text().size());
    return {node.range().start, node.range().start + static_cast<uint32_t>(length)};
  }

  // A compound statement's line ends at its colon.
  void CheckLine(SyntaxNode line, uint32_t indentation) {
    nesting_.Tick();
    if (!line.named()) ThrowNotChocoPy(line, QuoteSource(line.text()));
    if (const SyntaxNode async = line.ChildOfKind(python_.async)) ThrowNotChocoPy(async);
    if (Indentation(line) != indentation) {
      ThrowSyntaxError("the indentation does not match the block's", FirstLine(line));
    }
    const SyntaxNode colon = line.ChildOfKind(python_.colon);
    if ((colon ? colon : line).range().end > FirstLine(line).end) {
      ThrowSyntaxError("a ChocoPy statement cannot continue on the next line", FirstLine(line));
    }
  }

  uint32_t InnerIndentation(SyntaxNode header, SyntaxNode block) const {
    const SyntaxNode first = block.NamedChild();
    if (!first || Indentation(first) <= Indentation(header)) {
      ThrowSyntaxError("expected an indented block", FirstLine(header));
    }
    return Indentation(first);
  }

  bool IsDefinition(SyntaxNode line) const {
    const SyntaxKind kind = line.kind();
    if (kind == python_.expression_statement) {
      const SyntaxNode first = line.NamedChild();
      return first.kind() == python_.assignment && first.Child(python_.type);
    }
    return kind == python_.function_definition || kind == python_.class_definition ||
           kind == python_.global_statement || kind == python_.nonlocal_statement;
  }

  // Adds the list of the definitions and that of the statements; returns the latter's length.
  uint32_t Body(SyntaxNode block, Owner owner, uint32_t indentation) {
    return Statements(Definitions(block, owner, indentation), indentation, block.range());
  }

  // Returns the lines after them.
  Lines Definitions(SyntaxNode block, Owner owner, uint32_t indentation) {
    const auto level = nesting_.Enter(block.range());
    Lines lines = block.children();
    uint32_t count = 0;
    for (; lines != Lines::end() && IsDefinition(*lines); ++lines, ++count) {
      CheckLine(*lines, indentation);
      Definition(*lines, owner);
    }
    tree_.AddList(count, block.range());
    return lines;
  }

  uint32_t Statements(Lines lines, uint32_t indentation, Range range) {
    const auto level = nesting_.Enter(range);
    uint32_t count = 0;
    for (; lines != Lines::end(); ++lines, ++count) {
      CheckLine(*lines, indentation);
      Statement(*lines);
    }
    tree_.AddList(count, range);
    return count;
  }

  void Block(SyntaxNode header, SyntaxField field) {
    const SyntaxNode block = header.Child(field);
    Statements(block.children(), InnerIndentation(header, block), block.range());
  }

  void Definition(SyntaxNode node, Owner owner) {
    if (const SyntaxNode generic = node.Child(python_.type_parameters)) ThrowNotChocoPy(generic);
    if (node.kind() == python_.expression_statement) {
      Variable(node.NamedChild());
    } else if (node.kind() == python_.function_definition) {
      Function(node);
    } else if (node.kind() == python_.class_definition) {
      if (owner != Owner::kProgram) ThrowSyntaxError("classes cannot be nested", FirstLine(node));
      Class(node);
    } else {
      if (owner != Owner::kFunction) {
        ThrowSyntaxError("global and nonlocal belong in a function", node.range());
      }
      if (node.NamedChild(1)) ThrowNotChocoPy(node, "declaration of several names");
      expressions_.Name(node.NamedChild());
      const bool global = node.kind() == python_.global_statement;
      tree_.AddApply(global ? "GlobalDecl" : "NonlocalDecl", 1, node.range());
    }
  }

  void Variable(SyntaxNode node) {
    expressions_.Name(node.Child(python_.left));
    expressions_.Annotation(node.Child(python_.type));
    const SyntaxNode value = node.Child(python_.right);
    if (!value) ThrowSyntaxError("a variable needs an initial value", node.range());
    expressions_.Literal(value);
    tree_.AddApply("VarDef", 3, node.range());
  }

  void Function(SyntaxNode node) {
    expressions_.Name(node.Child(python_.name));
    Parameters(node.Child(python_.parameters));
    if (const SyntaxNode result = node.Child(python_.return_type)) {
      expressions_.Annotation(result);
    } else {
      tree_.AddApply("NoResult", 0, node.ChildOfKind(python_.colon).range());
    }
    const SyntaxNode block = node.Child(python_.body);
    if (Body(block, Owner::kFunction, InnerIndentation(node, block)) == 0) {
      ThrowSyntaxError("a function needs a statement after its definitions", FirstLine(node));
    }
    tree_.AddApply("FuncDef", 5, node.range());
  }

  void Parameters(SyntaxNode node) {
    RejectTrailingComma(node);
    const uint32_t before = tree_.pending();
    for (const SyntaxNode parameter : node.named_children()) {
      if (parameter.kind() != python_.typed_parameter) {
        ThrowSyntaxError("a parameter is a name and a type, as in x: int", parameter.range());
      }
      expressions_.Name(parameter.NamedChild());
      expressions_.Annotation(parameter.Child(python_.type));
      tree_.AddApply("Param", 2, parameter.range());
    }
    tree_.AddList(tree_.pending() - before, node.range());
  }

  void Class(SyntaxNode node) {
    expressions_.Name(node.Child(python_.name));
    const SyntaxNode parents = node.Child(python_.superclasses);
    if (!parents.NamedChild() || parents.ChildOfKind(python_.comma)) {
      ThrowSyntaxError("a class names one superclass, as in class C(object)", FirstLine(node));
    }
    expressions_.Name(parents.NamedChild());

    const SyntaxNode block = node.Child(python_.body);
    const uint32_t indentation = InnerIndentation(node, block);
    Lines rest = Definitions(block, Owner::kClass, indentation);
    if (block.NamedChild().kind() == python_.pass_statement) ++rest;
    if (rest != Lines::end()) {
      ThrowSyntaxError("a class holds either definitions or one pass", FirstLine(*rest));
    }
    tree_.AddApply("ClassDef", 3, node.range());
  }

  void Statement(SyntaxNode node) {
    const SyntaxKind kind = node.kind();
    if (IsDefinition(node)) {
      ThrowSyntaxError("definitions come before the statements of a program or function",
                       FirstLine(node));
    } else if (kind == python_.expression_statement) {
      ExpressionStatement(node);
    } else if (kind == python_.pass_statement) {
      tree_.AddApply("Pass", 0, node.range());
    } else if (kind == python_.return_statement) {
      const SyntaxNode value = node.NamedChild();
      if (value) expressions_.Expression(value);
      tree_.AddApply("Return", value ? 1 : 0, node.range());
    } else if (kind == python_.if_statement) {
      If(node);
    } else if (kind == python_.while_statement || kind == python_.for_statement) {
      Loop(node);
    } else {
      ThrowNotChocoPy(node);
    }
  }

  void ExpressionStatement(SyntaxNode node) {
    if (node.ChildOfKind(python_.comma)) ThrowNotChocoPy(node, "tuple");
    SyntaxNode value = node.NamedChild();
    uint32_t targets = 0;
    for (; value.kind() == python_.assignment; value = value.Child(python_.right), ++targets) {
      if (value.Child(python_.type)) ThrowNotChocoPy(value, "annotation inside an assignment");
      expressions_.Target(value.Child(python_.left));
    }
    if (targets > 0) tree_.AddList(targets, {node.range().start, value.range().start});
    expressions_.Expression(value);
    tree_.AddApply(targets > 0 ? "Assign" : "Evaluate", targets > 0 ? 2 : 1, node.range());
  }

  void If(SyntaxNode node) {
    const uint32_t indentation = Indentation(node);
    const uint32_t before = tree_.pending();
    Branch(node);
    for (const SyntaxNode clause : node.children()) {
      if (clause.kind() != python_.elif_clause) continue;
      CheckLine(clause, indentation);
      Branch(clause);
    }
    tree_.AddList(tree_.pending() - before, node.range());
    if (const SyntaxNode otherwise = node.ChildOfKind(python_.else_clause)) {
      CheckLine(otherwise, indentation);
      Block(otherwise, python_.body);
    } else {
      tree_.AddList(0, {node.range().end, node.range().end});
    }
    tree_.AddApply("If", 2, node.range());
  }

  void Branch(SyntaxNode node) {
    expressions_.Expression(node.Child(python_.condition));
    Block(node, python_.consequence);
    tree_.AddApply("Branch", 2, node.range());
  }

  void Loop(SyntaxNode node) {
    if (const SyntaxNode otherwise = node.Child(python_.alternative)) {
      ThrowNotChocoPy(otherwise, "else after a loop");
    }
    const bool is_for = node.kind() == python_.for_statement;
    if (is_for) expressions_.Name(node.Child(python_.left));
    expressions_.Expression(node.Child(is_for ? python_.right : python_.condition));
    Block(node, python_.body);
    tree_.AddApply(is_for ? "For" : "While", is_for ? 3 : 2, node.range());
  }

  const PythonGrammar& python_ = PythonGrammar::Get();
  std::string_view text_;
  Tree tree_;
  Nesting nesting_;
  ExpressionLowering expressions_{tree_, nesting_};
};

}  // namespace

Tree ParseProgram(std::string_view text, const Budget& budget) {
  const PythonGrammar& python = PythonGrammar::Get();
  std::string masked(text);
  MaskSoftKeywords(masked);
  MaskCommentLines(masked);
  const SyntaxTree syntax(python.grammar, text, masked, budget);
  for (const SyntaxNode::Record& extra : syntax.extras()) {
    if (extra.kind != python.comment) ThrowNotChocoPy(SyntaxNode(&extra));
  }
  return StatementLowering(text, budget).Program(syntax.root());
}

}  // namespace refsynth::languages::chocopy

#ifndef REFSYNTH_LANGUAGES_CHOCOPY_PYTHON_GRAMMAR_H_
#define REFSYNTH_LANGUAGES_CHOCOPY_PYTHON_GRAMMAR_H_

#include "languages/common/syntax_tree.h"

extern "C" const TSLanguage* tree_sitter_python();

namespace refsynth::languages::chocopy {

// The parts of tree-sitter's Python grammar that ChocoPy has.
struct PythonGrammar {
  static const PythonGrammar& Get() {
    static const PythonGrammar instance;
    return instance;
  }

  Grammar grammar{tree_sitter_python()};

  SyntaxKind assignment = grammar.Kind("assignment");
  SyntaxKind attribute = grammar.Kind("attribute");
  SyntaxKind argument_list = grammar.Kind("argument_list");
  SyntaxKind binary_operator = grammar.Kind("binary_operator");
  SyntaxKind boolean_operator = grammar.Kind("boolean_operator");
  SyntaxKind call = grammar.Kind("call");
  SyntaxKind class_definition = grammar.Kind("class_definition");
  SyntaxKind comment = grammar.Kind("comment");
  SyntaxKind comparison_operator = grammar.Kind("comparison_operator");
  SyntaxKind conditional_expression = grammar.Kind("conditional_expression");
  SyntaxKind elif_clause = grammar.Kind("elif_clause");
  SyntaxKind else_clause = grammar.Kind("else_clause");
  SyntaxKind expression_statement = grammar.Kind("expression_statement");
  SyntaxKind false_literal = grammar.Kind("false");
  SyntaxKind for_statement = grammar.Kind("for_statement");
  SyntaxKind function_definition = grammar.Kind("function_definition");
  SyntaxKind global_statement = grammar.Kind("global_statement");
  SyntaxKind identifier = grammar.Kind("identifier");
  SyntaxKind if_statement = grammar.Kind("if_statement");
  SyntaxKind integer = grammar.Kind("integer");
  SyntaxKind list = grammar.Kind("list");
  SyntaxKind none_literal = grammar.Kind("none");
  SyntaxKind nonlocal_statement = grammar.Kind("nonlocal_statement");
  SyntaxKind not_operator = grammar.Kind("not_operator");
  SyntaxKind parenthesized_expression = grammar.Kind("parenthesized_expression");
  SyntaxKind pass_statement = grammar.Kind("pass_statement");
  SyntaxKind return_statement = grammar.Kind("return_statement");
  SyntaxKind string = grammar.Kind("string");
  SyntaxKind subscript = grammar.Kind("subscript");
  SyntaxKind true_literal = grammar.Kind("true");
  SyntaxKind typed_parameter = grammar.Kind("typed_parameter");
  SyntaxKind unary_operator = grammar.Kind("unary_operator");
  SyntaxKind while_statement = grammar.Kind("while_statement");

  SyntaxKind async = grammar.Token("async");
  SyntaxKind colon = grammar.Token(":");
  SyntaxKind comma = grammar.Token(",");

  SyntaxField alternative = grammar.Field("alternative");
  SyntaxField body = grammar.Field("body");
  SyntaxField condition = grammar.Field("condition");
  SyntaxField consequence = grammar.Field("consequence");
  SyntaxField left = grammar.Field("left");
  SyntaxField name = grammar.Field("name");
  SyntaxField parameters = grammar.Field("parameters");
  SyntaxField return_type = grammar.Field("return_type");
  SyntaxField right = grammar.Field("right");
  SyntaxField superclasses = grammar.Field("superclasses");
  SyntaxField type = grammar.Field("type");
  SyntaxField type_parameters = grammar.Field("type_parameters");
};

}  // namespace refsynth::languages::chocopy

#endif  // REFSYNTH_LANGUAGES_CHOCOPY_PYTHON_GRAMMAR_H_

#include "languages/java/source/grammar.h"

#include <array>
#include <string_view>

extern "C" const TSLanguage* tree_sitter_java();

namespace refsynth::languages::java {
namespace {

// clang-format off
constexpr auto kKindNames = std::to_array<std::string_view>({
    "annotated_type", "annotation", "annotation_argument_list", "annotation_type_declaration",
    "annotation_type_element_declaration", "argument_list", "array_access",
    "array_creation_expression", "array_initializer", "array_type", "assert_statement",
    "assignment_expression", "asterisk", "binary_expression", "block", "boolean_type",
    "break_statement", "cast_expression", "catch_clause", "catch_formal_parameter",
    "catch_type", "character_literal", "class_body", "class_declaration", "class_literal",
    "compact_constructor_declaration", "constant_declaration", "constructor_body",
    "constructor_declaration", "continue_statement", "decimal_floating_point_literal",
    "decimal_integer_literal", "dimensions", "dimensions_expr", "do_statement",
    "element_value_array_initializer", "element_value_pair", "enhanced_for_statement",
    "enum_body_declarations", "enum_constant", "enum_declaration",
    "explicit_constructor_invocation", "expression_statement", "extends_interfaces", "false",
    "field_access", "field_declaration", "finally_clause", "floating_point_type",
    "for_statement", "formal_parameter", "formal_parameters", "generic_type", "identifier",
    "if_statement", "import_declaration", "inferred_parameters", "instanceof_expression",
    "integral_type", "interface_declaration", "labeled_statement", "lambda_expression",
    "local_variable_declaration", "marker_annotation", "method_declaration",
    "method_invocation", "method_reference", "modifiers", "module_declaration", "null_literal",
    "object_creation_expression", "package_declaration", "parenthesized_expression", "permits",
    "provides_module_directive", "receiver_parameter", "record_declaration", "resource",
    "return_statement", "scoped_type_identifier", "static_initializer",
    "super", "super_interfaces", "superclass", "switch_expression", "switch_label",
    "switch_rule", "synchronized_statement", "ternary_expression", "this", "throw_statement",
    "throws", "true", "try_statement", "try_with_resources_statement", "type_arguments",
    "type_bound", "type_identifier", "type_list", "type_parameters", "unary_expression",
    "update_expression", "uses_module_directive", "variable_declarator", "void_type",
    "while_statement", "wildcard", "yield_statement"});
constexpr auto kFieldNames = std::to_array<std::string_view>({
    "alternative", "arguments", "array", "body", "condition", "consequence", "constructor",
    "dimensions", "element", "field", "index", "init", "key", "left", "name", "object",
    "operand", "operator", "parameters", "resources", "right", "type", "type_arguments",
    "update", "value"});
// clang-format on
static_assert(kKindNames.size() == static_cast<size_t>(Kind::kOther));
static_assert(kFieldNames.size() == static_cast<size_t>(Field::kValue) + 1);

}  // namespace

const JavaGrammar& JavaGrammar::Get() {
  static const JavaGrammar grammar;
  return grammar;
}

JavaGrammar::JavaGrammar()
    : grammar_(tree_sitter_java()), kinds_(grammar_.kind_count(), Kind::kOther) {
  for (size_t index = 0; index < kKindNames.size(); ++index) {
    kinds_[grammar_.Kind(kKindNames[index])] = static_cast<Kind>(index);
  }
  for (const std::string_view name : kFieldNames) fields_.push_back(grammar_.Field(name));
}

}  // namespace refsynth::languages::java

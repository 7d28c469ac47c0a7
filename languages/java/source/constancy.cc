#include "languages/java/source/constancy.h"

#include <set>
#include <vector>

namespace refsynth::languages::java {

std::string_view ConstancyOf(const Tree& tree, NodeId value) {
  static const std::set<std::string_view> operators = {
      "Paren", "Unary",      "Not",   "And",     "Or",
      "Plus",  "Arithmetic", "Shift", "Compare", "Conditional"};
  std::string_view truth = "Yes";
  for (std::vector<NodeId> rest = {value}; !rest.empty();) {
    const NodeId node = rest.back();
    rest.pop_back();
    const std::string_view constructor = tree.Text(node);
    if (constructor == "Cast") {
      rest.push_back(node - 1);
    } else if (operators.contains(constructor)) {
      for (const NodeId operand : tree.Children(node)) rest.push_back(operand);
    } else if (constructor == "Id" || constructor == "Dot") {
      truth = "Maybe";
    } else if (!constructor.ends_with("Literal") || constructor == "NullLiteral" ||
               constructor == "ClassLiteral") {
      return "No";
    }
  }
  return truth;
}

}  // namespace refsynth::languages::java

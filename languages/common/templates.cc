#include "languages/common/templates.h"

#include <algorithm>
#include <variant>
#include <vector>

namespace refsynth::languages {
namespace {

// What is still to be printed, last piece first.
using Pieces = std::vector<std::variant<std::string_view, NodeId>>;

void PushTemplate(std::string_view text, const std::vector<NodeId>& arguments, Pieces& pieces) {
  for (size_t at = text.rfind('$'); at != std::string_view::npos; at = text.rfind('$')) {
    pieces.emplace_back(text.substr(at + 2));
    pieces.emplace_back(arguments.at(text[at + 1] - '0'));
    text = text.substr(0, at);
  }
  pieces.emplace_back(text);
}

void PushElements(const std::vector<NodeId>& elements, Pieces& pieces) {
  for (size_t index = elements.size(); index-- > 0;) {
    pieces.emplace_back(elements[index]);
    if (index > 0) pieces.emplace_back(", ");
  }
}

}  // namespace

std::string PrintByTemplates(std::span<const Template> templates, const Tree& tree, NodeId node) {
  std::string printed;
  Pieces pieces = {node};
  while (!pieces.empty()) {
    const auto piece = pieces.back();
    pieces.pop_back();
    if (const auto* text = std::get_if<std::string_view>(&piece)) {
      printed += *text;
      continue;
    }
    const NodeId id = std::get<NodeId>(piece);
    if (tree[id].kind == NodeKind::kApply) {
      const auto found = std::ranges::find(templates, tree.Text(id), &Template::constructor);
      if (found == templates.end()) {
        throw Error(ErrorKind::kInternal, "cannot print " + std::string(tree.Text(id)));
      }
      PushTemplate(found->text, tree.Children(id), pieces);
    } else if (tree[id].is_compound()) {
      PushElements(tree.Children(id), pieces);
    } else {
      printed += tree.Text(id);
    }
  }
  return printed;
}

}  // namespace refsynth::languages

#include "languages/java/lombok/file.h"

#include <algorithm>
#include <array>

namespace refsynth::languages::java::lombok {
namespace {

std::vector<NodeId> ValuesOf(const Tree& tree, NodeId value) {
  return IsApply(tree, value, "Elements") ? tree.Children(value - 1) : std::vector{value};
}

}  // namespace

Annotation Annotation::Find(const File& file, NodeId list, std::string_view name) {
  for (const NodeId node : file.tree.Children(list)) {
    if (file.imports.LombokName(Parts<2>(file.tree, node)[0]) == name) return {file, node};
  }
  return {};
}

std::optional<NodeId> Annotation::Value(std::string_view option) const {
  if (file_ == nullptr) return std::nullopt;
  for (const NodeId element : file_->tree.Children(node_ - 1)) {
    const auto [name, value] = Parts<2>(file_->tree, element);
    if (file_->tree.Text(name) == option) return value;
  }
  return std::nullopt;
}

std::optional<bool> Annotation::Flag(std::string_view option) const {
  const std::optional<NodeId> value = Value(option);
  if (!value) return std::nullopt;
  return IsApply(file_->tree, *value, "TrueLiteral");
}

std::optional<Word> Annotation::Literal(NodeId value) const {
  if (!IsApply(file_->tree, value, "TextLiteral")) return std::nullopt;
  const Range inside{file_->tree[value].range.start + 1, file_->tree[value].range.end - 1};
  const std::string_view text = file_->text.substr(inside.start, inside.end - inside.start);
  // With an escape for a quotation mark, the range would be wrong too.
  if (text.find_first_of("\\\"") != std::string_view::npos ||
      file_->text[inside.start - 1] != '"') {
    return std::nullopt;
  }
  return Word{std::string(text), inside};
}

std::vector<NodeId> Annotation::Values(std::string_view option) const {
  const std::optional<NodeId> value = Value(option);
  return value ? ValuesOf(file_->tree, *value) : std::vector<NodeId>();
}

std::vector<Word> Annotation::Words(std::string_view option) const {
  std::vector<Word> words;
  for (const NodeId value : Values(option)) {
    if (std::optional<Word> word = Literal(value)) words.push_back(*std::move(word));
  }
  return words;
}

std::string Annotation::Text(std::string_view option, std::string_view otherwise) const {
  const std::vector<Word> words = Words(option);
  return words.empty() ? std::string(otherwise) : words[0].text;
}

std::optional<std::string_view> Annotation::Level(NodeId value) const {
  using Entry = std::pair<std::string_view, std::string_view>;
  static constexpr auto kLevels = std::to_array<Entry>({{"PUBLIC", "IsPublic"},
                                                        {"PROTECTED", "IsProtected"},
                                                        {"PACKAGE", "IsPackage"},
                                                        {"MODULE", "IsPackage"},
                                                        {"PRIVATE", "IsPrivate"},
                                                        {"NONE", ""}});
  const Tree& tree = file_->tree;
  if (!IsApply(tree, value, "Id") && !IsApply(tree, value, "Dot")) return std::nullopt;
  const auto* const found = std::ranges::find(kLevels, tree.Text(value - 1), &Entry::first);
  if (found == kLevels.end()) return std::nullopt;
  return found->second;
}

std::string_view Annotation::Access(std::string_view option, std::string_view otherwise) const {
  const std::optional<NodeId> value = Value(option);
  return value ? Level(*value).value_or(otherwise) : otherwise;
}

bool Annotation::IsReadable() const {
  const Tree& tree = file_->tree;
  const auto is_plain = [&](NodeId value) {
    return tree.Text(value) == "TrueLiteral" || tree.Text(value) == "Literal" || Literal(value) ||
           Level(value);
  };
  return std::ranges::all_of(tree.Children(node_ - 1), [&](NodeId element) {
    const auto [name, value] = Parts<2>(tree, element);
    const std::string_view option = tree.Text(name);
    const bool adds_annotations = option.starts_with("on") && !option.starts_with("only");
    return adds_annotations || option == "topic" || option == "cacheStrategy" ||
           std::ranges::all_of(ValuesOf(tree, value), is_plain);
  });
}

}  // namespace refsynth::languages::java::lombok

#include "languages/java/lombok/singular.h"

#include <array>

#include "languages/java/lombok/class.h"

namespace refsynth::languages::java::lombok {
namespace {

struct CollectionKind {
  std::string_view name;
  std::string_view many;
};

constexpr auto kCollectionKinds = std::to_array<CollectionKind>({
    {"java.lang.Iterable", "java.util.Collection"},
    {"java.util.Collection", "java.util.Collection"},
    {"java.util.List", "java.util.Collection"},
    {"java.util.Set", "java.util.Collection"},
    {"java.util.SortedSet", "java.util.Collection"},
    {"java.util.NavigableSet", "java.util.Collection"},
    {"java.util.Map", "java.util.Map"},
    {"java.util.SortedMap", "java.util.Map"},
    {"java.util.NavigableMap", "java.util.Map"},
    {"com.google.common.collect.ImmutableCollection", "java.lang.Iterable"},
    {"com.google.common.collect.ImmutableList", "java.lang.Iterable"},
    {"com.google.common.collect.ImmutableSet", "java.lang.Iterable"},
    {"com.google.common.collect.ImmutableSortedSet", "java.lang.Iterable"},
    {"com.google.common.collect.ImmutableMap", "java.util.Map"},
    {"com.google.common.collect.ImmutableBiMap", "java.util.Map"},
    {"com.google.common.collect.ImmutableSortedMap", "java.util.Map"},
});

Term UpperBound(const Tree& tree, NodeId argument) {
  if (IsApply(tree, argument, "Annotated")) --argument;
  if (IsApply(tree, argument, "WildcardExtends")) return Copy(argument - 1);
  return tree.Text(argument).starts_with("Wildcard") ? LibraryType("java.lang.Object")
                                                     : Copy(argument);
}

}  // namespace

std::optional<Collection> CollectionAt(const File& file, NodeId type) {
  const Tree& tree = file.tree;
  if (!IsApply(tree, type, "Named")) return std::nullopt;
  const auto [name, list] = Parts<2>(tree, type);
  const std::vector<NodeId> arguments = tree.Children(list);
  for (const CollectionKind& kind : kCollectionKinds) {
    if (!file.imports.Means(name, kind.name)) continue;
    Terms one;
    Terms wildcards;
    for (size_t index = 0; index < (kind.many.ends_with("Map") ? 2U : 1U); ++index) {
      one.push_back(index < arguments.size() ? UpperBound(tree, arguments[index])
                                             : LibraryType("java.lang.Object"));
      wildcards.push_back(Apply("WildcardExtends", {one.back()}));
    }
    return Collection{std::move(one), NamedType(kind.many, std::move(wildcards))};
  }
  return std::nullopt;
}

}  // namespace refsynth::languages::java::lombok

// One file while it is lowered, and the annotations in it.
#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_FILE_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_FILE_H_

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "languages/common/nesting.h"
#include "languages/java/lombok/config.h"
#include "languages/java/lombok/imports.h"
#include "languages/java/lombok/patch.h"

namespace refsynth::languages::java::lombok {

// A name, or the inside of a string literal.
struct Word {
  std::string text;
  Range range;
};

struct File {
  File(const Tree& parsed, std::string_view source, std::string_view settings, const Budget& budget)
      : tree(parsed), text(source), config(settings), imports(parsed), polling(budget) {}

  Word WordAt(NodeId name) const { return {std::string(tree.Text(name)), tree[name].range}; }

  const Tree& tree;
  const std::string_view text;
  const Config config;
  const Imports imports;
  Nesting polling;
  Patch patch;
  // The roles that are taken, each with the start of its name token.
  std::set<std::pair<uint32_t, std::string>> roles;
};

// One of Lombok's annotations, or the absence of one, which has no options.
class Annotation {
 public:
  Annotation() = default;
  Annotation(const File& file, NodeId node) : file_(&file), node_(node) {}
  // The first of this name, without its package, in a list of annotations.
  static Annotation Find(const File& file, NodeId list, std::string_view name);

  explicit operator bool() const { return file_ != nullptr; }
  Range range() const { return file_->tree[node_].range; }

  std::optional<NodeId> Value(std::string_view option) const;
  std::optional<bool> Flag(std::string_view option) const;
  // The one value of an option, or those of its array.
  std::vector<NodeId> Values(std::string_view option) const;
  // One string, or an array of them.
  std::vector<Word> Words(std::string_view option) const;
  std::string Text(std::string_view option, std::string_view otherwise = "") const;
  // A constructor of the sort Visibility, or "" for AccessLevel.NONE.
  std::string_view Access(std::string_view option, std::string_view otherwise = "IsPublic") const;

  // Whether every option that matters is a plain literal or an access level.
  bool IsReadable() const;

 private:
  std::optional<Word> Literal(NodeId value) const;
  std::optional<std::string_view> Level(NodeId value) const;

  const File* file_ = nullptr;
  NodeId node_ = 0;
};

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_FILE_H_

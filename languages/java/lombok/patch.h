// Changes to a flat tree, which are gathered and then made in one pass.
#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_PATCH_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_PATCH_H_

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth::languages::java::lombok {

// A new term. It is shallow, since it only points to what it takes from the tree.
struct Term {
  enum class Kind : uint8_t { kApply, kList, kName, kString, kInteger, kCopy, kKeep };

  Kind kind = Kind::kList;
  std::string text;
  // An integer's value, or the subtree to take.
  uint32_t number = 0;
  Range range;
  std::vector<Term> children;
};
using Terms = std::vector<Term>;

inline Term Apply(std::string_view constructor, Terms arguments = {}, Range range = {}) {
  return {Term::Kind::kApply, std::string(constructor), 0, range, std::move(arguments)};
}
inline Term List(Terms elements = {}) {
  return {Term::Kind::kList, "", 0, {}, std::move(elements)};
}
inline Term Name(std::string_view text, Range range) {
  return {Term::Kind::kName, std::string(text), 0, range, {}};
}
inline Term String(std::string_view text, Range range = {}) {
  return {Term::Kind::kString, std::string(text), 0, range, {}};
}
inline Term Integer(uint32_t value) { return {Term::Kind::kInteger, "", value, {}, {}}; }
inline Term Truth(bool value) { return Apply(value ? "Yes" : "No"); }
// A second occurrence of a subtree. Its names become strings, as a name token occurs only once.
inline Term Copy(NodeId subtree) { return {Term::Kind::kCopy, "", subtree, {}, {}}; }
// A subtree of what is being replaced.
inline Term Keep(NodeId subtree) { return {Term::Kind::kKeep, "", subtree, {}, {}}; }

// The arguments of a constructor that has `kArity` of them.
template <size_t kArity>
std::array<NodeId, kArity> Parts(const Tree& tree, NodeId node) {
  std::array<NodeId, kArity> parts{};
  for (size_t index = kArity; index-- > 0; node = tree.First(node - 1)) parts[index] = node - 1;
  return parts;
}

inline bool IsApply(const Tree& tree, NodeId node, std::string_view constructor) {
  return tree[node].kind == NodeKind::kApply && tree.Text(node) == constructor;
}

class Patch {
 public:
  void Replace(NodeId subtree, Term term) { replaced_[subtree] = std::move(term); }
  void Append(NodeId list, Term term);
  void InsertAfter(NodeId list, NodeId element, Term term);

  Tree AppliedTo(const Tree& tree, const Budget& budget) const;

 private:
  std::map<NodeId, Term> replaced_;
  // By the node that they follow in postorder.
  std::map<NodeId, Terms> inserted_;
  // By their list.
  std::map<NodeId, Terms> appended_;
  std::map<NodeId, uint32_t> growth_;
};

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_PATCH_H_

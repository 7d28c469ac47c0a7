#include "engine/text/forest.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace refsynth {
namespace {

uint64_t MixedWith(uint64_t digest, uint64_t more) {
  digest = (digest ^ more) * 0x9E3779B97F4A7C15;
  return digest ^ (digest >> 29U);
}

uint64_t DigestOfText(std::string_view text) { return std::hash<std::string_view>()(text); }

// A string or a number that stands for no text is one that the front end has worked out, such as a
// position. It changes with edits elsewhere.
uint64_t LabelOf(const Forest::File& file, NodeId id) {
  const Node& node = (*file.tree)[id];
  const uint64_t kind = MixedWith(1, static_cast<uint64_t>(node.kind));
  if (!node.is_compound() && node.range.empty()) return kind;
  if (node.kind == NodeKind::kInteger) return MixedWith(kind, node.detail);
  const uint64_t label = MixedWith(kind, DigestOfText(file.tree->Text(id)));
  if (node.kind != NodeKind::kApply || node.arity() != 0) return label;
  // The tree may not tell literals apart.
  const std::string_view text =
      file.text.substr(node.range.start, node.range.end - node.range.start);
  return text.ends_with(')') ? label : MixedWith(label, DigestOfText(text));
}

}  // namespace

Forest::Forest(std::vector<File> files, Budget& budget)
    : files_(std::move(files)), budget_(budget) {
  for (const File& file : files_) {
    starts_.push_back(size());
    for (NodeId node = 0; node < file.tree->size(); ++node) Add(file, node);
  }
  starts_.push_back(size());
  for (Id id = size(); id-- > 0;) {
    const Id parent = items_[id].parent;
    items_[id].host = parent == kNone            ? id
                      : items_[parent].is_member ? parent
                                                 : items_[parent].host;
  }
}

void Forest::Add(const File& file, NodeId node) {
  budget_.Step();
  const Node& own = (*file.tree)[node];
  const Id id = size();
  const uint64_t label = LabelOf(file, node);
  const bool is_name = own.kind == NodeKind::kName;
  const bool is_word = own.arity() == 0 && own.kind != NodeKind::kList && !own.range.empty();
  items_.push_back({.label = label,
                    .content = label,
                    .shape = is_name ? 0 : label,
                    .size = own.size,
                    .weight = is_word ? 1U : 0U,
                    .kind = own.kind});
  Item& item = items_.back();
  Id first_of_list = kNone;
  for (const Id child : Children(id)) {
    Item& below = items_[child];
    below.parent = id;
    item.content = MixedWith(item.content, below.content);
    item.shape = MixedWith(item.shape, below.shape);
    item.weight += below.weight;
    if (own.kind == NodeKind::kList) continue;
    const auto member = below.kind == NodeKind::kName ? file.members.find(child - starts_.back())
                                                      : file.members.end();
    if (below.kind == NodeKind::kName && (item.head == kNone || member != file.members.end())) {
      item.head = child;
      item.is_member = member != file.members.end();
      item.is_copyable = item.is_member && member->second;
    }
    const bool has_elements = below.kind == NodeKind::kList && below.size > 1;
    first_of_list = has_elements ? Children(child)[0] : kNone;
  }
  // A declaration of variables ends in a list of them.
  if (item.head == kNone && first_of_list != kNone) item.head = items_[first_of_list].head;
}

uint32_t Forest::FileOf(Id id) const {
  return static_cast<uint32_t>(std::ranges::upper_bound(starts_, id) - starts_.begin() - 1);
}

Span Forest::SpanOf(Id id) const {
  const uint32_t file = FileOf(id);
  const Range range = (*files_[file].tree)[id - starts_[file]].range;
  return {file, range.start, range.end};
}

std::vector<Forest::Id> Forest::Children(Id id) const {
  std::vector<Id> children;
  for (Id end = id; end > First(id); end = First(end - 1)) children.push_back(end - 1);
  std::ranges::reverse(children);
  return children;
}

bool Forest::IsWithinPartnerOf(Id id, Id other_host) const {
  for (Id host = items_[id].host;; host = items_[host].host) {
    if (items_[host].partner == other_host) return true;
    if (items_[host].host == host) return false;
  }
}

uint64_t Forest::HeadOf(Id id) const {
  return items_[id].head == kNone ? 0 : items_[items_[id].head].label;
}

std::vector<uint64_t> Forest::Words(Id id) const {
  std::vector<uint64_t> words;
  for (Id node = First(id); node <= id; ++node) {
    if (items_[node].size == 1 && items_[node].weight == 1) words.push_back(items_[node].label);
  }
  budget_.Poll();
  std::ranges::sort(words);
  return words;
}

}  // namespace refsynth

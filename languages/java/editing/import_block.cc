#include "languages/java/editing/import_block.h"

#include <algorithm>
#include <set>

#include "languages/java/editing/layout.h"

namespace refsynth::languages::java {
namespace {

bool HasBlankLine(std::string_view text, Range gap) {
  for (uint32_t line = NextLineStart(text, gap.start);
       NextLineStart(text, line) <= gap.end && line < gap.end; line = NextLineStart(text, line)) {
    if (IsBlank(text, {line, NextLineStart(text, line)})) return true;
  }
  return false;
}

bool IsCommentLine(std::string_view text, uint32_t line) {
  return text.substr(line + IndentationAt(text, line).size()).starts_with("//");
}

// Styles group imports by this.
std::string KindOfImport(const ImportLine& line) {
  return (line.is_static ? "static " : "import ") + line.name.substr(0, line.name.find('.'));
}

std::string SortKey(const ImportLine& line) { return line.name + (line.is_on_demand ? ".*" : ""); }

size_t CommonSegments(const std::string& a, const std::string& b) {
  const std::string one = a + ".";
  const std::string other = b + ".";
  return std::count(one.begin(), std::ranges::mismatch(one, other).in1, '.');
}

}  // namespace

std::vector<ImportLine> ImportsOf(const Workspace& workspace, uint32_t file) {
  std::vector<ImportLine> lines;
  if (workspace.WhyLeftOut(file)) return lines;
  for (const Node node : Node::Root(workspace, file)[3].children()) {
    if (node.Is("ImportModule")) continue;
    ImportLine line{.name = Dotted(NamesOf(node[0])),
                    .is_static = node.Is("ImportStatic") || node.Is("ImportAllStatic"),
                    .is_on_demand = node.Is("ImportAll") || node.Is("ImportAllStatic"),
                    .node = node,
                    .last = LastName(node[0])};
    if (!lines.empty()) {
      const Range gap{lines.back().node.value_or(node).span().end, node.span().start};
      line.group = lines.back().group + (HasBlankLine(workspace.text(file), gap) ? 1 : 0);
    }
    lines.push_back(std::move(line));
  }
  return lines;
}

void ImportCustoms::Survey() {
  constexpr uint32_t kMostFiles = 500;
  votes_.emplace();
  const uint32_t stride = 1 + workspace_.size() / kMostFiles;
  for (uint32_t file = 0; file < workspace_.size(); file += stride) {
    workspace_.budget().Poll();
    std::map<std::string, int> groups;
    for (const ImportLine& line : ImportsOf(workspace_, file)) {
      groups.try_emplace(KindOfImport(line), line.group);
      groups.try_emplace(line.is_static ? "static" : "plain", line.group);
    }
    for (const auto& [one, here] : groups) {
      for (const auto& [other, there] : groups) {
        ++(*votes_)[{one, other}][here == there  ? Place::kTogether
                                  : here < there ? Place::kBefore
                                                 : Place::kAfter];
      }
    }
  }
}

ImportCustoms::Place ImportCustoms::Between(const ImportLine& one, const ImportLine& other) {
  if (!votes_) Survey();
  auto found = votes_->find({KindOfImport(one), KindOfImport(other)});
  if (found == votes_->end() && one.is_static != other.is_static) {
    found =
        votes_->find({one.is_static ? "static" : "plain", other.is_static ? "static" : "plain"});
  }
  if (found == votes_->end()) return Place::kUnknown;
  return std::ranges::max_element(found->second, {}, &Votes::value_type::second)->first;
}

ImportBlock::ImportBlock(const Workspace& workspace, uint32_t file, ImportCustoms& customs)
    : workspace_(workspace),
      file_(file),
      text_(workspace.text(file)),
      line_end_(LineEndOf(text_)),
      customs_(customs),
      lines_(ImportsOf(workspace, file)),
      groups_(lines_.empty() ? 0 : lines_.back().group + 1) {}

bool ImportBlock::IsAlive(int group) const {
  return std::ranges::any_of(
      lines_, [&](const ImportLine& line) { return line.group == group && !line.is_dropped; });
}

// The group of the import that has most in common with it.
int ImportBlock::ChooseGroup(const ImportLine& line, std::optional<int> own) {
  std::optional<int> best = own;
  size_t most = 0;
  for (const ImportLine& other : lines_) {
    if (other.is_static != line.is_static || other.is_changed || (own && other.is_dropped))
      continue;
    const size_t common = CommonSegments(line.name, other.name);
    if (common > most || (common == most && common > 0 && other.group == own)) best = other.group;
    most = std::max(most, common);
  }
  if (best) return *best;
  for (const ImportCustoms::Place wanted :
       {ImportCustoms::Place::kTogether, ImportCustoms::Place::kUnknown}) {
    for (const ImportLine& other : lines_) {
      const bool may_join =
          wanted == ImportCustoms::Place::kTogether || other.is_static == line.is_static;
      if (may_join && customs_.Between(line, other) == wanted &&
          (!best || other.name < line.name)) {
        best = other.group;
      }
    }
    if (best) return *best;
  }
  return OpenGroup(line);
}

int ImportBlock::OpenGroup(const ImportLine& line) {
  const auto next = std::ranges::find_if(lines_, [&](const ImportLine& other) {
    const ImportCustoms::Place place = customs_.Between(line, other);
    return place == ImportCustoms::Place::kBefore ||
           (place == ImportCustoms::Place::kUnknown && other.is_static && !line.is_static);
  });
  opened_at_ = next - lines_.begin();
  while (opened_at_ > 0 && opened_at_ < lines_.size() &&
         lines_[opened_at_ - 1].group == next->group)
    --opened_at_;
  // It takes the place of a neighbour that has lost all its imports.
  for (const size_t neighbour : {opened_at_, opened_at_ - 1}) {
    if (neighbour < lines_.size() && !IsAlive(lines_[neighbour].group))
      return lines_[neighbour].group;
  }
  return groups_++;
}

// After the last one that sorts before it among those that have most in common with it.
size_t ImportBlock::PlaceIn(int group, const ImportLine& line) const {
  std::vector<size_t> peers;
  std::optional<size_t> group_end;
  size_t most = 0;
  for (size_t index = 0; index < lines_.size(); ++index) {
    const ImportLine& other = lines_[index];
    if (other.group != group) continue;
    group_end = index + 1;
    if (other.is_static != line.is_static || other.is_dropped) continue;
    const size_t common = std::min<size_t>(CommonSegments(line.name, other.name), 1);
    if (common > most) peers.clear();
    if (common >= most) peers.push_back(index);
    most = std::max(most, common);
  }
  if (peers.empty()) return group_end.value_or(opened_at_);
  size_t place = peers[0];
  for (const size_t index : peers) {
    if (SortKey(lines_[index]) < SortKey(line)) place = index + 1;
  }
  return place;
}

void ImportBlock::Add(std::string name, bool is_static, Target target) {
  ImportLine line{.name = std::move(name), .is_static = is_static, .target = std::move(target)};
  line.group = ChooseGroup(line, std::nullopt);
  const auto place = static_cast<ptrdiff_t>(PlaceIn(line.group, line));
  lines_.insert(lines_.begin() + place, std::move(line));
}

void ImportBlock::SortChanged(const std::map<Span, Target>& movable) {
  std::set<int> disorderly;
  std::vector<ImportLine> before = ImportsOf(workspace_, file_);
  for (size_t index = 1; index < before.size(); ++index) {
    const ImportLine& previous = before[index - 1];
    // A use has followed its target's new name already, so that one says nothing.
    const bool is_comparable = previous.group == before[index].group && !lines_[index].is_changed &&
                               !lines_[index - 1].is_changed &&
                               KindOfImport(previous) == KindOfImport(before[index]);
    if (is_comparable && SortKey(before[index]) < SortKey(previous))
      disorderly.insert(previous.group);
  }
  std::vector<std::pair<ImportLine, Span>> moving;
  for (ImportLine& line : lines_) {
    if (!line.is_changed || line.is_dropped || !line.last || !line.node) continue;
    const auto target = movable.find(line.last->span());
    const Range room = RoomOf(line);
    const bool has_comment =
        !IsBlank(text_, {line.node->span().end, room.end}) ||
        (room.start > 0 && IsCommentLine(text_, LineStart(text_, room.start - 1)) &&
         line.node != lines_[0].node);
    if (target == movable.end() || has_comment || room == line.node->span().range() ||
        disorderly.contains(line.group))
      continue;
    moving.push_back(
        {{line.name, line.is_static, line.is_on_demand, line.group, {}, {}, target->second},
         line.last->span()});
    line.is_dropped = true;
  }
  for (auto& [line, last] : moving) {
    line.group = ChooseGroup(line, line.group);
    const auto place = static_cast<ptrdiff_t>(PlaceIn(line.group, line));
    lines_.insert(lines_.begin() + place, std::move(line));
  }
}

Range ImportBlock::RoomOf(const ImportLine& line) const {
  const Range own = line.node ? line.node->span().range() : Range{};
  const Range lines{LineStart(text_, own.start), NextLineStart(text_, own.end)};
  const size_t rest = text_.find_first_not_of(" \t\r\n", own.end);
  const bool ends_line = rest >= lines.end || text_.compare(rest, 2, "//") == 0;
  return IsBlank(text_, {lines.start, own.start}) && ends_line ? lines : own;
}

void ImportBlock::Insert(uint32_t offset, const std::string& before, size_t first, size_t end,
                         const std::string& after, Proposals& edits) const {
  const bool is_inline = before == " " || after == " ";
  const std::string indentation = first > 0 && lines_[first - 1].node && !is_inline
                                      ? IndentationAt(text_, lines_[first - 1].node->span().start)
                                      : "";
  std::vector<Replacement>& changes = edits.changes[file_];
  const Range place{offset, offset};
  // Two insertions at one place would be one token to the locks.
  if (changes.empty() || changes.back().range != place) changes.push_back({place, ""});
  std::string& text = changes.back().text;
  text += before;
  for (size_t index = first; index < end; ++index) {
    const ImportLine& line = lines_[index];
    if (index > first)
      text +=
          is_inline ? " " : line_end_ + (line.group == lines_[index - 1].group ? "" : line_end_);
    text += indentation + (line.is_static ? "import static " : "import ") + line.name;
    const auto size = static_cast<uint32_t>(text.size());
    edits.names.push_back({{file_, offset, offset},
                           {size - static_cast<uint32_t>(line.simple_name().size()), size},
                           line.target});
    text += line.is_on_demand ? ".*;" : ";";
  }
  text += after;
}

// The new lines between two old ones.
void ImportBlock::WriteRun(size_t first, size_t end, Proposals& edits) const {
  const auto gap = [&](size_t one, size_t other) {
    return lines_[one].group == lines_[other].group ? "" : line_end_;
  };
  const auto is_inline = [&](size_t index) {
    return lines_[index].node && RoomOf(lines_[index]) == lines_[index].node->span().range();
  };
  size_t split = first;
  while (first > 0 && split < end &&
         (end == lines_.size() || lines_[split].group == lines_[first - 1].group))
    ++split;
  if (split > first) {
    const bool shares = is_inline(first - 1);
    Insert(RoomOf(lines_[first - 1]).end, shares ? " " : gap(first - 1, first), first, split,
           shares ? "" : line_end_, edits);
  }
  if (split == end) return;
  if (end < lines_.size()) {
    return Insert(RoomOf(lines_[end]).start, "", split, end,
                  is_inline(end) ? " " : line_end_ + gap(end - 1, end), edits);
  }
  const Layout layout(workspace_, file_);
  const std::vector<Node> segments = Node::Root(workspace_, file_)[1].children();
  if (segments.empty()) {
    return Insert(layout.WithComments(layout.tokens().at(0).range).start, "", split, end,
                  line_end_ + line_end_, edits);
  }
  const Range semicolon = layout.tokens().at(layout.TokenAt(segments.back().span().end)).range;
  const uint32_t clause_end = layout.WithComments(semicolon).end;
  const uint32_t next_line = NextLineStart(text_, clause_end);
  if (!IsBlank(text_, {clause_end, next_line}))
    return Insert(clause_end, " ", split, end, "", edits);
  const bool has_room = IsBlank(text_, {next_line, NextLineStart(text_, next_line)});
  Insert(next_line, has_room ? line_end_ : "", split, end, line_end_, edits);
}

// The last line of a group that is gone takes the blank ones after it along.
void ImportBlock::WriteDropped(size_t index, Proposals& edits) const {
  const ImportLine& line = lines_[index];
  Range room = RoomOf(line);
  if (line.node && room == line.node->span().range()) {
    room.end = std::min(text_.size(), text_.find_first_not_of(" \t", room.end));
  } else if (!IsAlive(line.group) &&
             (index + 1 == lines_.size() || lines_[index + 1].group != line.group)) {
    const uint32_t start = RoomOf(*std::ranges::find(lines_, line.group, &ImportLine::group)).start;
    const bool has_room_above = start == 0 || IsBlank(text_, {LineStart(text_, start - 1), start});
    const bool has_new_neighbour =
        index + 1 < lines_.size() && !lines_[index + 1].node &&
        std::ranges::none_of(lines_.begin() + static_cast<ptrdiff_t>(index) + 1, lines_.end(),
                             [](const ImportLine& other) { return other.node.has_value(); });
    while (has_room_above && !has_new_neighbour && room.end < text_.size() &&
           IsBlank(text_, {room.end, NextLineStart(text_, room.end)})) {
      room.end = NextLineStart(text_, room.end);
    }
  }
  edits.changes[file_].push_back({room, ""});
}

void ImportBlock::Write(Proposals& edits) const {
  for (size_t index = 0; index < lines_.size();) {
    const ImportLine& line = lines_[index];
    if (!line.node || !line.last) {
      const size_t first = index;
      while (index < lines_.size() && !lines_[index].node) ++index;
      WriteRun(first, index, edits);
      continue;
    }
    if (line.is_dropped) {
      WriteDropped(index, edits);
    } else if (line.is_changed) {
      const Span last = line.last->span();
      const size_t dot = line.name.rfind('.') + 1;
      edits.changes[file_].push_back(
          {{(*line.node)[0].span().start, last.start}, line.name.substr(0, dot)});
      if (line.last->text() != line.simple_name())
        edits.changes[file_].push_back({last.range(), line.simple_name()});
    }
    ++index;
  }
}

}  // namespace refsynth::languages::java

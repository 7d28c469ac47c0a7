#include "languages/java/editing/layout.h"

#include <algorithm>
#include <set>

#include "languages/java/source/unescaped.h"

namespace refsynth::languages::java {
namespace {

constexpr std::string_view kWhiteSpace = " \t\f\r\n";

}  // namespace

std::string_view LineEndOf(std::string_view text) {
  const size_t first = text.find_first_of("\r\n");
  if (first == std::string_view::npos || text[first] == '\n') return "\n";
  return text.substr(first).starts_with("\r\n") ? "\r\n" : "\r";
}

uint32_t LineStart(std::string_view text, uint32_t offset) {
  if (offset > 0 && offset < text.size() && text.substr(offset - 1, 2) == "\r\n") --offset;
  return offset == 0 ? 0 : text.find_last_of("\r\n", offset - 1) + 1;
}

uint32_t NextLineStart(std::string_view text, uint32_t offset) {
  const size_t end = text.find_first_of("\r\n", offset);
  if (end == std::string_view::npos) return text.size();
  return end + (text.substr(end).starts_with("\r\n") ? 2 : 1);
}

bool IsBlank(std::string_view text, Range range) {
  return text.find_first_not_of(kWhiteSpace, range.start) >= range.end;
}

std::string IndentationAt(std::string_view text, uint32_t offset) {
  const std::string_view line = text.substr(LineStart(text, offset));
  return std::string(line.substr(0, line.find_first_not_of(" \t")));
}

Layout::Layout(const Workspace& workspace, uint32_t file)
    : file_(file), text_(workspace.text(file)) {
  const Unescaped source(text_, workspace.budget());
  tokens_ = Tokenize(source, workspace.budget());
  for (Token& token : tokens_) token.range = source.Original(token.range);
}

std::string_view Layout::TextOf(const Token& token) const {
  return std::string_view(text_).substr(token.range.start, token.range.end - token.range.start);
}

size_t Layout::TokenAt(uint32_t offset) const {
  return std::ranges::partition_point(
             tokens_, [&](const Token& token) { return token.range.start < offset; }) -
         tokens_.begin();
}

std::vector<Range> Layout::CommentsIn(Range gap) const {
  std::vector<Range> comments;
  for (size_t at = text_.find('/', gap.start); at < gap.end; at = text_.find('/', at)) {
    const size_t start = at;
    const bool is_block = text_[at + 1] == '*';
    at = std::min<size_t>(gap.end,
                          is_block ? text_.find("*/", at + 2) : text_.find_first_of("\r\n", at));
    if (is_block) at = std::min<size_t>(gap.end, at + 2);
    comments.push_back({static_cast<uint32_t>(start), static_cast<uint32_t>(at)});
  }
  return comments;
}

Range Layout::WithComments(Range declaration) const {
  const size_t first = TokenAt(declaration.start);
  const uint32_t previous = first == 0 ? 0 : tokens_[first - 1].range.end;
  Range range = declaration;
  const std::vector<Range> above = CommentsIn({previous, declaration.start});
  for (auto comment = above.rbegin(); comment != above.rend(); ++comment) {
    const bool is_doc = comment == above.rbegin() && text_.compare(comment->start, 3, "/**") == 0;
    const bool is_apart = NextLineStart(text_, comment->end) < LineStart(text_, range.start);
    const bool ends_previous_line = first != 0 && LineStart(text_, comment->start) <= previous &&
                                    LineStart(text_, range.start) > previous;
    if (!is_doc && (is_apart || ends_previous_line)) break;
    range.start = comment->start;
  }
  const size_t next = TokenAt(declaration.end);
  const uint32_t following = next == tokens_.size() ? text_.size() : tokens_[next].range.start;
  const uint32_t line_end = NextLineStart(text_, declaration.end);
  for (const Range comment : CommentsIn({declaration.end, following})) {
    if (following >= line_end && comment.end <= line_end) range.end = comment.end;
  }
  return range;
}

Range Layout::WithRoom(Range commented) const {
  Range lines{LineStart(text_, commented.start), NextLineStart(text_, commented.end)};
  if (!IsBlank(text_, {lines.start, commented.start}) ||
      !IsBlank(text_, {commented.end, lines.end})) {
    return {commented.start, static_cast<uint32_t>(std::min(
                                 text_.size(), text_.find_first_not_of(" \t", commented.end)))};
  }
  uint32_t above = lines.start;
  while (above > 0 && IsBlank(text_, {LineStart(text_, above - 1), above}))
    above = LineStart(text_, above - 1);
  uint32_t below = lines.end;
  while (below < text_.size() && IsBlank(text_, {below, NextLineStart(text_, below)})) {
    below = NextLineStart(text_, below);
  }
  const size_t first = TokenAt(commented.start);
  const size_t next = TokenAt(commented.end);
  const bool is_first = first == 0 || TextOf(tokens_[first - 1]) == "{";
  const bool is_last = next == tokens_.size() || TextOf(tokens_[next]) == "}";
  if (below > lines.end && (above < lines.start || is_first)) return {lines.start, below};
  return is_last ? Range{above, lines.end} : lines;
}

size_t Layout::SkipAnnotation(size_t at) const {
  for (at += 2; TextOf(tokens_[at]) == ".";) at += 2;
  for (int depth = 0; depth > 0 || TextOf(tokens_[at]) == "(";) {
    const std::string_view sign = TextOf(tokens_[at++]);
    depth += sign == "(" ? 1 : sign == ")" ? -1 : 0;
    if (depth == 0) break;
  }
  return at;
}

std::vector<size_t> Layout::Modifiers(Node declaration) const {
  static const std::set<std::string_view> keywords = {
      "public",       "protected", "private",   "static",   "final",    "abstract",
      "synchronized", "native",    "transient", "volatile", "strictfp", "default"};
  std::vector<size_t> found;
  size_t at = TokenAt(declaration.span().start);
  for (;;) {
    if (keywords.contains(TextOf(tokens_[at]))) {
      found.push_back(at++);
    } else if (TextOf(tokens_[at]) == "@" && TextOf(tokens_[at + 1]) != "interface") {
      at = SkipAnnotation(at);
    } else {
      break;
    }
  }
  found.push_back(at);
  return found;
}

bool Layout::HasModifier(Node declaration, std::string_view keyword) const {
  return std::ranges::any_of(Modifiers(declaration),
                             [&](size_t at) { return TextOf(tokens_[at]) == keyword; });
}

std::vector<Replacement> Layout::ChangeModifiers(Node declaration,
                                                 const ModifierChange& change) const {
  const std::vector<size_t> modifiers = Modifiers(declaration);
  const auto find = [&](std::initializer_list<std::string_view> words) -> std::optional<Range> {
    for (const size_t at : modifiers) {
      if (std::ranges::count(words, TextOf(tokens_[at])) == 0) continue;
      return Range{tokens_[at].range.start,
                   static_cast<uint32_t>(text_.find_first_not_of(" \t", tokens_[at].range.end))};
    }
    return std::nullopt;
  };
  const uint32_t first = tokens_[modifiers[0]].range.start;
  const Range access = find({"public", "protected", "private"}).value_or(Range{first, first});
  const std::optional<Range> written_static = find({"static"});
  std::vector<Replacement> edits;
  if (change.access) edits.push_back({access, change.access->empty() ? "" : *change.access + " "});
  if (change.is_static == true && !written_static)
    edits.push_back({{access.end, access.end}, "static "});
  if (change.is_static == false && written_static) edits.push_back({*written_static, ""});
  const uint32_t after = std::max(access.end, written_static.value_or(Range{}).end);
  if (change.adds_final && !find({"final"})) edits.push_back({{after, after}, "final "});
  return edits;
}

// The value of a text block stays as it is only if all its lines shift alike.
bool Layout::IsInRigidTextBlock(uint32_t offset, const std::string& indentation) const {
  const size_t next = TokenAt(offset);
  if (next == 0 || tokens_[next - 1].range.end <= offset) return false;
  const Range block = tokens_[next - 1].range;
  for (uint32_t line = NextLineStart(text_, block.start); line < block.end;
       line = NextLineStart(text_, line)) {
    if (text_.compare(line, indentation.size(), indentation) != 0 &&
        !IsBlank(text_, {line, NextLineStart(text_, line)})) {
      return true;
    }
  }
  return false;
}

std::vector<PlanPiece> Layout::Carry(Range stretch, std::vector<Replacement> edits,
                                     const std::string& indentation,
                                     std::string_view line_end) const {
  const std::string old = IndentationAt(text_, stretch.start);
  for (size_t at = text_.find_first_of("\r\n", stretch.start); at < stretch.end;) {
    const uint32_t line = NextLineStart(text_, at);
    const bool shifts = text_.compare(line, old.size(), old) == 0 &&
                        !IsBlank(text_, {line, NextLineStart(text_, line)}) &&
                        !IsInRigidTextBlock(line, old);
    edits.push_back(
        {{static_cast<uint32_t>(at), static_cast<uint32_t>(line + (shifts ? old.size() : 0))},
         std::string(line_end) + (shifts ? indentation : "")});
    at = text_.find_first_of("\r\n", line);
  }
  std::ranges::stable_sort(edits, {}, &Replacement::range);
  std::vector<PlanPiece> pieces;
  uint32_t at = stretch.start;
  for (auto& [range, text] : edits) {
    if (range.start < at) continue;
    pieces.push_back({.carried = Span{file_, at, range.start}});
    pieces.push_back({std::move(text)});
    at = range.end;
  }
  pieces.push_back({.carried = Span{file_, at, stretch.end}});
  return pieces;
}

}  // namespace refsynth::languages::java

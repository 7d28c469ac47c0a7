#include "languages/java/editing/class_body.h"

#include <algorithm>
#include <utility>

namespace refsynth::languages::java {
namespace {

bool IsWritten(Node member) {
  return member.Is("FieldDecl") || member.Is("Initializer") || member.Is("EnumConstant") ||
         member.Is("ClassDecl") || member.Is("MethodDecl") || member.Is("ConstructorDecl") ||
         member.Is("CompactDecl");
}

}  // namespace

ClassBody::ClassBody(const Declaration& type, const std::string& step)
    : type_(type), layout_(type.node.workspace(), type.node.site().file) {
  const std::string& text = layout_.text();
  indentation_ = IndentationAt(text, type.node.span().start) + step;
  bool is_known = false;
  for (const Node member : type.node[7].children()) {
    if (!IsWritten(member)) continue;
    if (!member.Is("EnumConstant")) members_.push_back(member);
    const uint32_t start = member.span().start;
    if (!is_known && IsBlank(text, {LineStart(text, start), start})) {
      indentation_ = IndentationAt(text, start);
      is_known = true;
    }
  }
}

uint32_t ClassBody::StartOfMembers(Plan& plan) const {
  const std::vector<Token>& tokens = layout_.tokens();
  const uint32_t next = members_.empty() ? type_.node.span().end - 1 : members_[0].span().start;
  const Token& before = tokens[layout_.TokenAt(next) - 1];
  if (type_.node[1].Is("EnumKind") && layout_.TextOf(before) != ";") {
    const bool is_comma = layout_.TextOf(before) == ",";
    plan.Replace({type_.node.site().file, is_comma ? before.range.start : before.range.end,
                  before.range.end},
                 ";");
  }
  return layout_.WithComments(before.range).end;
}

void ClassBody::Insert(std::vector<PlanPiece> member, FieldMove::Place place, Plan& plan) const {
  const std::string& text = layout_.text();
  const std::string end(line_end());
  uint32_t offset = StartOfMembers(plan);
  bool follows_member = type_.node[1].Is("EnumKind");
  bool follows_field = false;
  for (const Node other : members_) {
    const bool is_static_field = other.Is("FieldDecl") && other[0][1].Is("Yes");
    if (place == FieldMove::Place::kFirst ||
        (place == FieldMove::Place::kAmongFields && !is_static_field))
      continue;
    const Range extent = layout_.WithComments(other.span().range());
    offset = extent.end;
    follows_member = true;
    // Fields that stand on one line each, with no blank line above the last, stay together.
    follows_field =
        place == FieldMove::Place::kAmongFields && extent.start >= LineStart(text, extent.end);
  }
  const bool is_one_line = std::ranges::none_of(
      member, [&](const PlanPiece& piece) { return piece.text.starts_with(end); });
  const bool stands_apart = follows_member && !(follows_field && is_one_line);
  member.insert(member.begin(), {end + (stands_apart ? end : "") + indentation_});
  const uint32_t next_line = NextLineStart(text, offset);
  const auto rest = static_cast<uint32_t>(text.find_first_not_of(" \t", offset));
  const bool is_last = layout_.tokens()[layout_.TokenAt(offset)].range.end == type_.node.span().end;
  Range replaced{offset, offset};
  if (!IsBlank(text, {offset, next_line})) {
    member.push_back(
        {end + (is_last ? IndentationAt(text, type_.node.span().start) : indentation_)});
    replaced.end = rest;
  } else if (!is_last && !follows_member &&
             !IsBlank(text, {next_line, NextLineStart(text, next_line)})) {
    member.push_back({end});
  }
  plan.splices.push_back(
      {{type_.node.site().file, replaced.start, replaced.end}, std::move(member)});
}

}  // namespace refsynth::languages::java

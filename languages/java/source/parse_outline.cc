// A file without the bodies that matter only to its own names.
#include <algorithm>

#include "absl/strings/ascii.h"
#include "languages/java/source/parser.h"

namespace refsynth::languages::java {

std::optional<Tree> Parser::Outline() && {
  const auto is_plain = [this](Range range) {
    const Range written = source_.Original(range);
    return written.end - written.start == range.end - range.start;
  };
  for (Place at = 0; at < tokens_.end(); ++at) {
    nesting_.Tick();
    const Token& token = tokens_[at];
    if (!is_plain(token.doc)) return std::nullopt;
    if (token.kind != TokenKind::kIdentifier) continue;
    if (!is_plain(token.range) || !std::ranges::all_of(tokens_.Text(at), absl::ascii_isascii)) {
      return std::nullopt;
    }
  }
  is_outline_ = true;
  return std::move(*this).File();
}

void Parser::Body() {
  const Place start = at_;
  const Place end = tokens_.Skip(start);
  if (!is_outline_ || !Is("{") || !tokens_.Is(end - 1, "}") || MayHoldClass(start, end)) {
    return Block();
  }
  at_ = end;
  tree_.AddList(0);
  Apply("Steps", 1, start);
}

// A local class, an anonymous one, or an intersection type.
bool Parser::MayHoldClass(Place first, Place end) const {
  for (Place at = first + 1; at < end; ++at) {
    if (tokens_[at].kind != TokenKind::kSign) {
      if (tokens_.StartsClass(at) && !tokens_.Is(at - 1, ".")) return true;
      continue;
    }
    const char sign = tokens_.Text(at)[0];
    if (sign != '(' && sign != '&') continue;
    if (!tokens_.IsName(at - 1) && !tokens_.Is(at - 1, ">")) continue;
    if (sign == '(' ? tokens_.Is(tokens_.Skip(at), "{")
                    : tokens_.IsName(at + 1) || tokens_.Is(at + 1, "@")) {
      return true;
    }
  }
  return false;
}

}  // namespace refsynth::languages::java

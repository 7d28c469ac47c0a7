#include "clients/cli/markers/marker_syntax.h"

#include <charconv>

#include "absl/strings/ascii.h"

namespace refsynth::cli {
namespace {

constexpr std::string_view kLibraryPrefix = "lib:";

bool IsIdCharacter(char c) { return absl::ascii_isalnum(c) || c == '_'; }

// None of these can end a comment, a string or the marker.
bool IsSymbolCharacter(char c) {
  return IsIdCharacter(c) || std::string_view("$.#(),<>;:/").find(c) != std::string_view::npos;
}

bool Consume(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string ConsumeId(std::string_view& text) {
  size_t size = 0;
  while (size < text.size() && IsIdCharacter(text[size])) ++size;
  const std::string_view id = text.substr(0, size);
  text.remove_prefix(size);
  return std::string(id);
}

std::string ConsumeSymbol(std::string_view& text) {
  std::string symbol;
  while (!text.empty()) {
    unsigned char byte = 0;
    if (Consume(text, "[]")) {
      symbol += "[]";
    } else if (IsSymbolCharacter(text[0])) {
      symbol += text[0];
      text.remove_prefix(1);
    } else if (text[0] == '%' && text.size() >= 3 &&
               std::from_chars(text.data() + 1, text.data() + 3, byte, 16).ptr == text.data() + 3) {
      symbol += static_cast<char>(byte);
      text.remove_prefix(3);
    } else {
      break;
    }
  }
  return symbol;
}

void AppendSymbol(std::string_view symbol, std::string& out) {
  constexpr std::string_view kHexDigits = "0123456789ABCDEF";
  while (!symbol.empty()) {
    if (Consume(symbol, "[]")) {
      out += "[]";
      continue;
    }
    const auto byte = static_cast<unsigned char>(symbol[0]);
    if (IsSymbolCharacter(symbol[0])) {
      out += symbol[0];
    } else {
      out += {'%', kHexDigits[byte / 16], kHexDigits[byte % 16]};
    }
    symbol.remove_prefix(1);
  }
}

// `text` starts after "[[".
std::optional<Marker> ConsumeMarker(std::string_view& text) {
  Marker marker;
  if (Consume(text, "@")) {
    marker.target = ConsumeId(text);
  } else if (Consume(text, "->")) {
    const bool library = Consume(text, kLibraryPrefix);
    marker.kind = library ? Marker::Kind::kLibraryLock : Marker::Kind::kLock;
    marker.target = library ? ConsumeSymbol(text) : ConsumeId(text);
    if (Consume(text, "~")) marker.receiver = ConsumeId(text);
  }
  if (marker.target.empty() || !Consume(text, "]]")) return std::nullopt;
  return marker;
}

}  // namespace

std::string Spell(const Marker& marker) {
  std::string text = marker.kind == Marker::Kind::kDeclaration ? "[[@" : "[[->";
  if (marker.kind == Marker::Kind::kLibraryLock) {
    text += kLibraryPrefix;
    AppendSymbol(marker.target, text);
  } else {
    text += marker.target;
  }
  if (!marker.receiver.empty()) text += "~" + marker.receiver;
  return text + "]]";
}

std::vector<Opening> FindOpenings(std::string_view text) {
  std::vector<Opening> openings;
  for (size_t at = text.find("[["); at != std::string_view::npos; at = text.find("[[", at + 1)) {
    std::string_view rest = text.substr(at + 2);
    Opening opening{.start = static_cast<uint32_t>(at)};
    while (Consume(rest, kEscape)) opening.escaped = true;
    if (!rest.starts_with("@") && !rest.starts_with("->")) continue;
    if (!opening.escaped) opening.marker = ConsumeMarker(rest);
    opening.end = text.size() - rest.size();
    openings.push_back(std::move(opening));
  }
  return openings;
}

}  // namespace refsynth::cli

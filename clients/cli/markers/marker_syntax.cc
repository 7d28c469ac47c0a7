#include "clients/cli/markers/marker_syntax.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"

namespace refsynth::cli {
namespace {

constexpr std::string_view kUnknownTarget = "?";
constexpr std::string_view kOverrides = "overrides";
// In an attribute a symbol has no "lib", so that a pattern which retargets locks does not match it.
constexpr std::string_view kAttributeLibraryPrefix = ":";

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

std::string ConsumeTarget(std::string_view& text, std::string_view library_prefix) {
  if (!Consume(text, library_prefix)) return ConsumeId(text);
  const std::string symbol = ConsumeSymbol(text);
  return symbol.empty() ? "" : std::string(kLibraryIdPrefix) + symbol;
}

void AppendTarget(std::string_view id, std::string_view library_prefix, std::string& out) {
  if (Consume(id, kLibraryIdPrefix)) {
    AppendSymbol(id, out.append(library_prefix));
  } else {
    out += id;
  }
}

void AppendAttribute(std::string_view key, std::string_view value, std::string& out) {
  if (!value.empty())
    AppendTarget(value, kAttributeLibraryPrefix, out.append("~").append(key).append("="));
}

// These two return false for an attribute that they do not know.
bool SetAttribute(std::string_view key, const std::string& value, DeclarationLock& lock) {
  if (key == "was" && value.size() % 2 == 0 && std::ranges::all_of(value, absl::ascii_isxdigit)) {
    lock.spelling = absl::HexStringToBytes(value);
  } else if (key == "in") {
    lock.owner = value;
  } else if (key == "is") {
    lock.supertypes.push_back(value);
  } else if (key == "join") {
    lock.joins.emplace_back(value, "");
  } else if (key == "over" && !lock.joins.empty()) {
    lock.joins.back().second = value;
  } else if (key == "had" && (value == "error" || value == "lookup" || value == "misfiling")) {
    (value == "error" ? lock.faulty : value == "lookup" ? lock.looked_up : lock.misfiled) = true;
  } else {
    return false;
  }
  return true;
}

bool SetAttribute(std::string_view key, const std::string& value, UseLock& lock) {
  if (key == "as" && (value == "call" || value == "this")) {
    lock.kind = value == "call" ? UseLock::Kind::kCall : UseLock::Kind::kInstance;
  } else if (key == "by" && (value == "virtual" || value == "direct")) {
    lock.dispatch = value == "virtual" ? UseLock::Dispatch::kVirtual : UseLock::Dispatch::kDirect;
  } else if (key == "this" || key == "on") {
    (key == "this" ? lock.instance : lock.site) = value;
  } else if (key == "sig" || key == "manner") {
    (key == "sig" ? lock.signature : lock.manner) = value;
  } else if (key == "had" && (value == "error" || value == "idle")) {
    (value == "error" ? lock.faulty : lock.idle) = true;
  } else {
    return key == "namesakes" && absl::SimpleAtoi(value, &lock.namesakes);
  }
  return true;
}

bool AtAttribute(std::string_view text) {
  return Consume(text, "~") && !ConsumeId(text).empty() && text.starts_with('=');
}

template <typename Lock>
std::optional<Marker> FinishMarker(std::string_view& text, Lock lock) {
  while (AtAttribute(text)) {
    text.remove_prefix(1);
    const std::string key = ConsumeId(text);
    text.remove_prefix(1);
    const std::string value = ConsumeTarget(text, kAttributeLibraryPrefix);
    if (value.empty() || !SetAttribute(key, value, lock)) return std::nullopt;
  }
  return Consume(text, "]]") ? std::optional(Marker{std::move(lock)}) : std::nullopt;
}

// `text` starts after "[[".
std::optional<Marker> ConsumeMarker(std::string_view& text) {
  if (Consume(text, "@")) {
    DeclarationLock lock{.id = ConsumeId(text)};
    return lock.id.empty() ? std::nullopt : FinishMarker(text, std::move(lock));
  }
  if (!Consume(text, "->")) return std::nullopt;
  UseLock lock;
  if (!Consume(text, kUnknownTarget)) {
    lock.target = ConsumeTarget(text, kLibraryIdPrefix);
    if (lock.target.empty()) return std::nullopt;
  }
  if (!AtAttribute(text) && Consume(text, "~")) lock.receiver = ConsumeId(text);
  if (lock.receiver == kOverrides) {
    lock.kind = UseLock::Kind::kOverride;
    lock.receiver.clear();
  } else if (lock.receiver.ends_with(kFaultySuffix)) {
    lock.faulty = true;
    lock.receiver.resize(lock.receiver.size() - kFaultySuffix.size());
  }
  return FinishMarker(text, std::move(lock));
}

}  // namespace

bool Marker::is_version_2() const {
  if (const auto* declaration = std::get_if<DeclarationLock>(&lock)) {
    return *declaration != DeclarationLock{.token = declaration->token, .id = declaration->id};
  }
  const auto& use = std::get<UseLock>(lock);
  const UseLock::Kind kind =
      use.kind == UseLock::Kind::kOverride ? use.kind : UseLock::Kind::kReference;
  return use.target.empty() || use != UseLock{.token = use.token,
                                              .kind = kind,
                                              .target = use.target,
                                              .receiver = use.receiver,
                                              .faulty = use.faulty};
}

std::string Spell(const DeclarationLock& lock) {
  std::string text = "[[@" + lock.id;
  // In hex, so that a pattern which replaces the name everywhere does not match it.
  AppendAttribute("was", absl::BytesToHexString(lock.spelling), text);
  AppendAttribute("in", lock.owner, text);
  for (const std::string& supertype : lock.supertypes) AppendAttribute("is", supertype, text);
  for (const auto& [method, overridden] : lock.joins) {
    AppendAttribute("join", method, text);
    AppendAttribute("over", overridden, text);
  }
  if (lock.faulty) AppendAttribute("had", "error", text);
  if (lock.looked_up) AppendAttribute("had", "lookup", text);
  if (lock.misfiled) AppendAttribute("had", "misfiling", text);
  return text + "]]";
}

std::string Spell(const UseLock& lock) {
  std::string text = "[[->";
  AppendTarget(lock.target.empty() ? kUnknownTarget : lock.target, kLibraryIdPrefix, text);
  if (lock.kind == UseLock::Kind::kOverride) return text.append("~").append(kOverrides) + "]]";
  if (!lock.receiver.empty()) text += "~" + lock.receiver;
  if (lock.kind == UseLock::Kind::kCall) AppendAttribute("as", "call", text);
  if (lock.kind == UseLock::Kind::kInstance) AppendAttribute("as", "this", text);
  AppendAttribute("this", lock.instance, text);
  AppendAttribute("on", lock.site, text);
  AppendAttribute("sig", lock.signature, text);
  if (lock.dispatch == UseLock::Dispatch::kVirtual) AppendAttribute("by", "virtual", text);
  if (lock.dispatch == UseLock::Dispatch::kDirect) AppendAttribute("by", "direct", text);
  AppendAttribute("manner", lock.manner, text);
  if (lock.namesakes != 0) AppendAttribute("namesakes", std::to_string(lock.namesakes), text);
  if (lock.faulty) AppendAttribute("had", "error", text);
  if (lock.idle) AppendAttribute("had", "idle", text);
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

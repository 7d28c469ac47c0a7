#include "clients/cli/json_lines.h"

#include <algorithm>

#include "clients/cli/console.h"

namespace refsynth::cli {
namespace {

bool StandsForItselfInJson(char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; }

void AppendJsonEscaped(std::string_view text, std::string& out) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  for (const char c : ToUtf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == '"' || c == '\\') {
      out += {'\\', c};
    } else if (c == '\n') {
      out += "\\n";
    } else if (byte < 0x20 || byte == 0x7F) {
      out += {'\\', 'u', '0', '0', kDigits[byte / 16], kDigits[byte % 16]};
    } else {
      out += c;
    }
  }
}

}  // namespace

void JsonLines::Key(std::string_view key) {
  if (buffer_.back() != '{' && buffer_.back() != '[') buffer_ += ", ";
  if (key.empty()) return;
  buffer_ += '"';
  buffer_ += key;
  buffer_ += "\": ";
}

JsonLines& JsonLines::Begin(std::string_view key) {
  if (closers_.empty()) buffer_ += '{';
  Key(key);
  buffer_ += '{';
  closers_ += '}';
  return *this;
}

JsonLines& JsonLines::BeginList(std::string_view key) {
  Key(key);
  buffer_ += '[';
  closers_ += ']';
  return *this;
}

JsonLines& JsonLines::End() {
  buffer_ += closers_.back();
  closers_.pop_back();
  if (closers_.empty()) buffer_ += "}\n";
  return *this;
}

JsonLines& JsonLines::Text(std::string_view key, std::string_view text) {
  Key(key);
  buffer_ += '"';
  if (std::all_of(text.begin(), text.end(), [](char c) { return StandsForItselfInJson(c); })) {
    buffer_ += text;
  } else {
    AppendJsonEscaped(text, buffer_);
  }
  buffer_ += '"';
  return *this;
}

JsonLines& JsonLines::Number(std::string_view key, uint64_t number) {
  Key(key);
  buffer_ += std::to_string(number);
  return *this;
}

JsonLines& JsonLines::Boolean(std::string_view key, bool value) {
  Key(key);
  buffer_ += value ? "true" : "false";
  return *this;
}

void JsonLines::Flush() {
  Print(buffer_);
  buffer_.clear();
}

}  // namespace refsynth::cli

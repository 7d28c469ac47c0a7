#include "clients/cli/output/json_lines.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "clients/cli/output/console.h"

namespace refsynth::cli {

std::string JsonLines::Quote(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string out = "\"";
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
  out += '"';
  if (std::all_of(out.begin(), out.end(), absl::ascii_isascii)) return out;
  // Some readers end a line at these too.
  return absl::StrReplaceAll(out,
                             {{"\u0085", "\\u0085"}, {"\u2028", "\\u2028"}, {"\u2029", "\\u2029"}});
}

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
  if (closers_.empty()) {
    buffer_ += "}\n";
    // A pipe's worth: the reader works meanwhile, and the buffer stays in the cache.
    if (buffer_.size() >= size_t{1} << 16U) Flush();
  }
  return *this;
}

JsonLines& JsonLines::Value(std::string_view key, std::string_view json) {
  Key(key);
  buffer_ += json;
  return *this;
}

JsonLines& JsonLines::Text(std::string_view key, std::string_view text) {
  return Value(key, Quote(text));
}

JsonLines& JsonLines::Number(std::string_view key, uint64_t number) {
  char digits[20];
  return Value(key, {digits, std::to_chars(digits, std::end(digits), number).ptr});
}

JsonLines& JsonLines::Boolean(std::string_view key, bool value) {
  return Value(key, value ? "true" : "false");
}

void JsonLines::Flush() {
  Print(buffer_);
  buffer_.clear();
}

}  // namespace refsynth::cli

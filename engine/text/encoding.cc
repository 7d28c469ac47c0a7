#include "engine/refactor/encoding.h"

#include <algorithm>
#include <cstring>
#include <limits>

#include "absl/strings/ascii.h"
#include "engine/term/error.h"
#include "engine/text/named_encoding.h"

namespace refsynth {
namespace {

using std::string_view_literals::operator""sv;

constexpr uint32_t kCharactersPerCheckpoint = 32;
constexpr char32_t kHighSurrogate = 0xD800;
constexpr char32_t kLowSurrogate = 0xDC00;
constexpr char32_t kSurrogatesEnd = 0xE000;
constexpr char32_t kSupplementary = 0x10000;

struct Utf8Character {
  char32_t code = 0;
  uint32_t size = 0;  // 0 if the bytes are not valid.
};

uint32_t Utf8Size(char lead) {
  const auto byte = static_cast<unsigned char>(lead);
  if (byte < 0x80) return 1;
  if (byte < 0xE0) return 2;
  return byte < 0xF0 ? 3 : 4;
}

Utf8Character ReadUtf8(std::string_view bytes, size_t at) {
  constexpr char32_t kSmallest[] = {0, 0, 0x80, 0x800, kSupplementary};
  const auto lead = static_cast<unsigned char>(bytes[at]);
  if (lead < 0x80) return {lead, 1};
  const uint32_t size = Utf8Size(bytes[at]);
  if (lead < 0xC0 || lead > 0xF4 || at + size > bytes.size()) return {};
  char32_t code = lead & (0x7FU >> size);
  for (uint32_t i = 1; i < size; ++i) {
    if (!IsContinuationByte(bytes[at + i])) return {};
    code = code << 6U | (static_cast<unsigned char>(bytes[at + i]) & 0x3FU);
  }
  const bool surrogate = code >= kHighSurrogate && code < kSurrogatesEnd;
  if (code < kSmallest[size] || code > 0x10FFFF || surrogate) return {};
  return {code, size};
}

void AppendUtf8Character(char32_t code, std::string& out) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  uint32_t rest = code < 0x800 ? 1 : 2;
  if (code >= kSupplementary) rest = 3;
  out += static_cast<char>(0xFF80U >> rest | code >> (6 * rest));
  while (rest-- > 0) out += static_cast<char>(0x80U | (code >> (6 * rest) & 0x3FU));
}

char32_t ReadUtf16Unit(std::string_view bytes, size_t at, Encoding encoding) {
  const char32_t first = static_cast<unsigned char>(bytes[at]);
  const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
  return encoding == Encoding::kUtf16BigEndian ? first << 8U | second : second << 8U | first;
}

void AppendUtf16Unit(char32_t unit, Encoding encoding, std::string& out) {
  const auto high = static_cast<char>(unit >> 8U);
  const auto low = static_cast<char>(unit & 0xFFU);
  out += encoding == Encoding::kUtf16BigEndian ? high : low;
  out += encoding == Encoding::kUtf16BigEndian ? low : high;
}

// Reads the character at `at` and moves past it.
char32_t ReadUtf16(std::string_view bytes, uint32_t& at, Encoding encoding) {
  const uint32_t start = at;
  const auto broken = [&](const std::string& cause) {
    return Error(ErrorKind::kBadInput,
                 "broken UTF-16: " + cause + " at byte " + std::to_string(start));
  };
  if (at + 2 > bytes.size()) throw broken("half a character");
  const char32_t unit = ReadUtf16Unit(bytes, at, encoding);
  at += 2;
  if (unit < kHighSurrogate || unit >= kSurrogatesEnd) return unit;
  const char32_t low = at + 2 <= bytes.size() ? ReadUtf16Unit(bytes, at, encoding) : 0;
  if (unit >= kLowSurrogate || low < kLowSurrogate || low >= kSurrogatesEnd) {
    throw broken("an unpaired surrogate");
  }
  at += 2;
  return kSupplementary + ((unit - kHighSurrogate) << 10U) + (low - kLowSurrogate);
}

// Source text is largely ASCII, so in UTF-16 many of its units have one zero byte, on one side.
std::optional<Encoding> GuessUtf16(std::string_view bytes) {
  size_t little = 0;
  size_t big = 0;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    if (bytes[at + 1] == 0) ++little;
    if (bytes[at] == 0) ++big;
  }
  const size_t more = std::max(little, big);
  if (more * 8 < bytes.size() || more <= 4 * std::min(little, big)) return std::nullopt;
  return little > big ? Encoding::kUtf16LittleEndian : Encoding::kUtf16BigEndian;
}

Encoding GuessEncoding(std::string_view bytes) {
  const bool has_zero = bytes.find('\0') != std::string_view::npos;
  if (has_zero) {
    if (const std::optional<Encoding> utf16 = GuessUtf16(bytes)) return *utf16;
  }
  if (IsValidUtf8(bytes)) return Encoding::kUtf8;
  if (has_zero) throw Error(ErrorKind::kBadInput, "not a text file: it holds binary data");
  return Encoding::kLatin1;
}

// Whether the name is left with nothing to say: it is that of UTF-8, or the bytes tell their own.
bool IsReadWithoutName(std::string_view bytes, std::string_view encoding) {
  std::string name = absl::AsciiStrToUpper(std::string(encoding));
  std::erase_if(name, [](char c) { return c == '-' || c == '_'; });
  if (encoding.empty() || name == "UTF8") return true;
  for (const std::string_view mark : {"\xEF\xBB\xBF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv}) {
    if (bytes.starts_with(mark)) return true;
  }
  return name.starts_with("UTF16") && (bytes.empty() || GuessUtf16(bytes));
}

}  // namespace

bool IsValidUtf8(std::string_view bytes) {
  size_t at = 0;
  while (at < bytes.size()) {
    if (uint64_t word = 0; at + sizeof word <= bytes.size()) {
      std::memcpy(&word, bytes.data() + at, sizeof word);
      if ((word & 0x8080808080808080U) == 0) {
        at += sizeof word;
        continue;
      }
    }
    const uint32_t size = ReadUtf8(bytes, at).size;
    if (size == 0) return false;
    at += size;
  }
  return true;
}

DecodedText::DecodedText(std::string_view bytes) {
  // Decoding can double the size, and offsets have 32 bits.
  if (bytes.size() > std::numeric_limits<uint32_t>::max() / 2) {
    throw Error(ErrorKind::kBadInput, "the file is larger than 2 GiB");
  }
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    throw Error(ErrorKind::kBadInput, "UTF-32 is not supported; save the file as UTF-8");
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    mark_size_ = 2;
    encoding_ = bytes[0] == '\xFF' ? Encoding::kUtf16LittleEndian : Encoding::kUtf16BigEndian;
  } else {
    mark_size_ = bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0;
    encoding_ = GuessEncoding(bytes.substr(mark_size_));
  }
  if (encoding_ == Encoding::kUtf8) {
    text_ = bytes.substr(mark_size_);
  } else {
    Transcode(bytes);
  }
}

// Here the checkpoints enclose each run of ASCII, and each other character.
DecodedText::DecodedText(std::string_view bytes, std::string_view encoding) {
  if (IsReadWithoutName(bytes, encoding)) {
    *this = DecodedText(bytes);
    return;
  }
  NamedEncoding named(encoding);
  encoding_ = Encoding::kNamed;
  name_ = encoding;
  text_.reserve(bytes.size());
  bool in_ascii = false;
  for (size_t at = 0;;) {
    if (std::max(bytes.size(), text_.size()) > std::numeric_limits<uint32_t>::max() / 2) {
      throw Error(ErrorKind::kBadInput, "the file is larger than 2 GiB");
    }
    const bool is_ascii = at < bytes.size() && static_cast<unsigned char>(bytes[at]) < 0x80;
    if (!is_ascii || !in_ascii) {
      checkpoints_.push_back({static_cast<uint32_t>(text_.size()), static_cast<uint32_t>(at)});
    }
    in_ascii = is_ascii;
    if (at == bytes.size()) return;
    const size_t size = named.DecodeCharacter(bytes.substr(at), text_);
    if (size == 0 && IsValidUtf8(bytes)) break;
    if (size == 0) {
      throw Error(ErrorKind::kBadInput, "not valid " + name_ + " at byte " + std::to_string(at));
    }
    at += size;
  }
  *this = DecodedText(bytes);
}

void DecodedText::Transcode(std::string_view bytes) {
  uint32_t at = mark_size_;
  for (uint32_t count = 0;; ++count) {
    if (count % kCharactersPerCheckpoint == 0) {
      checkpoints_.push_back({static_cast<uint32_t>(text_.size()), at});
    }
    if (at == bytes.size()) return;
    const char32_t code = encoding_ == Encoding::kLatin1 ? static_cast<unsigned char>(bytes[at++])
                                                         : ReadUtf16(bytes, at, encoding_);
    AppendUtf8Character(code, text_);
  }
}

DecodedText::Position DecodedText::Seek(uint32_t Position::*unit, uint32_t offset) const {
  Position at{0, mark_size_};
  if (offset <= at.*unit) return at;
  if (encoding_ == Encoding::kUtf8) {
    at.text = std::min(offset - at.*unit, static_cast<uint32_t>(text_.size()));
    while (at.text < text_.size() && IsContinuationByte(text_[at.text])) ++at.text;
    return {at.text, at.text + mark_size_};
  }
  const auto next = std::partition_point(checkpoints_.begin(), checkpoints_.end(),
                                         [&](const Position& p) { return p.*unit <= offset; });
  at = *std::prev(next);
  if (encoding_ == Encoding::kNamed) {
    if (at.*unit == offset || next == checkpoints_.end()) return at;
    const bool is_ascii_run =
        Utf8Size(text_[at.text]) == 1 && next->text - at.text == next->file - at.file;
    const uint32_t further = offset - at.*unit;
    return is_ascii_run ? Position{at.text + further, at.file + further} : *next;
  }
  while (at.*unit < offset && at.text < text_.size()) {
    const uint32_t size = Utf8Size(text_[at.text]);
    const uint32_t utf16_size = size == 4 ? 4 : 2;
    at.text += size;
    at.file += encoding_ == Encoding::kLatin1 ? 1 : utf16_size;
  }
  return at;
}

uint32_t DecodedText::ToFile(uint32_t text_offset) const {
  return Seek(&Position::text, text_offset).file;
}

uint32_t DecodedText::ToText(uint32_t file_offset) const {
  return Seek(&Position::file, file_offset).text;
}

std::optional<std::string> DecodedText::Encode(std::string_view utf8) const {
  if (!IsValidUtf8(utf8)) return std::nullopt;
  if (encoding_ == Encoding::kUtf8) return std::string(utf8);
  if (encoding_ == Encoding::kNamed) {
    // Markers are ASCII, and a file has thousands.
    if (std::ranges::none_of(utf8, IsContinuationByte)) return std::string(utf8);
    return NamedEncoding(name_).Encode(utf8);
  }
  std::string bytes;
  for (size_t at = 0; at < utf8.size();) {
    const auto [code, size] = ReadUtf8(utf8, at);
    at += size;
    if (encoding_ == Encoding::kLatin1) {
      if (code > 0xFF) return std::nullopt;
      bytes += static_cast<char>(code);
    } else if (code < kSupplementary) {
      AppendUtf16Unit(code, encoding_, bytes);
    } else {
      AppendUtf16Unit(kHighSurrogate + ((code - kSupplementary) >> 10U), encoding_, bytes);
      AppendUtf16Unit(kLowSurrogate + (code & 0x3FFU), encoding_, bytes);
    }
  }
  return bytes;
}

}  // namespace refsynth

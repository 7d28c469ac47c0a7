#include "engine/text/named_encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "absl/strings/ascii.h"
#include "engine/term/error.h"

namespace refsynth {
namespace {

// Names that build files use and iconv does not know, in the form that IconvName gives them first.
constexpr auto kEncodingAliases = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"8859-1", "ISO-8859-1"},
    {"EUC-JP-LINUX", "EUC-JP"},
    {"IBM00858", "CP858"},
    {"IBM737", "CP737"},
    {"ISO8859-15-FDIS", "ISO-8859-15"},
    {"KS-C-5601-1987", "EUC-KR"},
    {"KSC5601", "EUC-KR"},
    {"MACCENTRALEUROPE", "MAC-CENTRALEUROPE"},
    {"MACROMAN", "MACINTOSH"},
    {"MS-KANJI", "SHIFT_JIS"},
    {"MS1361", "JOHAB"},
    {"MS874", "CP874"},
    {"MS932-0213", "SHIFT_JISX0213"},
    {"MS949", "CP949"},
    {"MS950", "CP950"},
    {"MS950-HKSCS", "BIG5-HKSCS"},
    {"MSWIN-936", "GBK"},
    {"PCK", "SHIFT_JIS"},
    {"SJIS-0213", "SHIFT_JISX0213"},
    {"WINDOWS-932", "CP932"},
    {"WINDOWS-949", "CP949"},
    {"WINDOWS-950", "CP950"},
});

std::string IconvName(std::string_view name) {
  std::string plain = absl::AsciiStrToUpper(std::string(name));
  std::ranges::replace(plain, '_', '-');
  if (plain.starts_with("X-")) plain.erase(0, 2);
  for (const auto& [alias, known] : kEncodingAliases) {
    if (plain == alias) return std::string(known);
  }
  return plain;
}

// iconv takes options after a slash, and the locale's encoding for a name that it reads as empty.
bool IsPlainEncodingName(std::string_view name) {
  const auto is_word = [](char c) { return absl::ascii_isalnum(static_cast<unsigned char>(c)); };
  return !name.empty() && is_word(name.back()) && std::ranges::all_of(name, [&](char c) {
    return is_word(c) || std::string_view("-_.:").find(c) != std::string_view::npos;
  });
}

enum class Conversion : uint8_t { kDone, kIncomplete, kInvalid };

// Converts all of `in` from the initial state, and appends nothing unless that works.
Conversion ConvertWhole(iconv_t converter, std::string_view in, std::string& out) {
  // One byte of TSCII is up to four characters.
  constexpr size_t kMostGrowth = 12;
  const size_t start = out.size();
  out.resize(start + kMostGrowth * in.size());
  char* from = const_cast<char*>(in.data());
  size_t from_left = in.size();
  char* to = out.data() + start;
  size_t to_left = out.size() - start;
  // The second call gives up a letter that waits for an accent.
  errno = 0;
  if (iconv(converter, &from, &from_left, &to, &to_left) == 0 &&
      iconv(converter, nullptr, nullptr, &to, &to_left) == 0) {
    out.resize(out.size() - to_left);
    return Conversion::kDone;
  }
  const bool is_incomplete = errno == EINVAL;
  iconv(converter, nullptr, nullptr, nullptr, nullptr);
  out.resize(start);
  return is_incomplete ? Conversion::kIncomplete : Conversion::kInvalid;
}

bool IsAsciiByte(char byte) { return absl::ascii_isascii(static_cast<unsigned char>(byte)); }

}  // namespace

NamedEncoding::Converter NamedEncoding::Open(const std::string& to, const std::string& from) {
  iconv_t converter = iconv_open(to.c_str(), from.c_str());
  return {reinterpret_cast<intptr_t>(converter) == -1 ? nullptr : converter, &iconv_close};
}

NamedEncoding::NamedEncoding(std::string_view name) : decoder_(nullptr, &iconv_close) {
  for (const std::string& spelling : {IconvName(name), std::string(name)}) {
    if (decoder_ || !IsPlainEncodingName(name)) break;
    iconv_name_ = spelling;
    decoder_ = Open("UTF-8", spelling);
  }
  if (!decoder_) throw Error(ErrorKind::kBadInput, "unknown encoding '" + std::string(name) + "'");
  if (KeepsAscii()) return;
  throw Error(ErrorKind::kBadInput,
              "the encoding " + std::string(name) +
                  " is not supported, as it has shift states or does not extend ASCII; save the "
                  "file as UTF-8");
}

// Shift states begin with SO, SI or ESC or, in UTF-7, with a plus sign.
bool NamedEncoding::KeepsAscii() {
  std::string probes = "\t\n\r\x0E\x0F\x1B";
  for (char c = ' '; c < '~'; ++c) {
    if (c != '\\') probes += c;
  }
  std::string decoded;
  for (const char& c : probes) ConvertWhole(decoder_.get(), {&c, 1}, decoded);
  return decoded == probes;
}

size_t NamedEncoding::DecodeCharacter(std::string_view bytes, std::string& out) {
  constexpr size_t kLongestCharacter = 4;
  if (IsAsciiByte(bytes[0])) {
    out += bytes[0];
    return 1;
  }
  const size_t before = out.size();
  for (size_t size = 1; size <= std::min(bytes.size(), kLongestCharacter); ++size) {
    const Conversion result = ConvertWhole(decoder_.get(), bytes.substr(0, size), out);
    // iconv lets stray bytes in EUC pass as control characters, which would hide a wrong name.
    if (result == Conversion::kDone && size == 1 && iconv_name_.starts_with("EUC")) {
      out.resize(before);
    }
    if (result != Conversion::kIncomplete) return out.size() > before ? size : 0;
  }
  return 0;
}

std::optional<std::string> NamedEncoding::Encode(std::string_view utf8) {
  const Converter encoder = Open(iconv_name_, "UTF-8");
  if (!encoder) return std::nullopt;
  std::string bytes;
  for (const char* at = utf8.begin(); at != utf8.end();) {
    const char* const other = std::find_if_not(at, utf8.end(), IsAsciiByte);
    bytes.append(at, other);
    at = std::find_if(other, utf8.end(), IsAsciiByte);
    if (ConvertWhole(encoder.get(), {other, at}, bytes) != Conversion::kDone) return std::nullopt;
  }
  // iconv writes some characters as others: a yen sign in Shift_JIS would become a backslash.
  std::string again;
  for (std::string_view rest = bytes; !rest.empty();) {
    const size_t size = DecodeCharacter(rest, again);
    if (size == 0) return std::nullopt;
    rest.remove_prefix(size);
  }
  if (again != utf8) return std::nullopt;
  return bytes;
}

}  // namespace refsynth

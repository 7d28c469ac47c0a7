#ifndef REFSYNTH_ENGINE_TEXT_NAMED_ENCODING_H_
#define REFSYNTH_ENGINE_TEXT_NAMED_ENCODING_H_

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace refsynth {

// An encoding of iconv's in which a character that starts with an ASCII byte is that byte, and
// means the same wherever it stands. So 0x5C is a backslash in Shift_JIS too, as it is for
// compilers. Not for several threads at once.
class NamedEncoding {
 public:
  // Throws Error(kBadInput) for an unknown name, or another kind of encoding.
  explicit NamedEncoding(std::string_view name);

  // Appends the first character of the bytes as UTF-8. Returns its size in them, or 0 if it is not
  // valid.
  size_t DecodeCharacter(std::string_view bytes, std::string& out);
  // Nothing if the bytes would not be read as the same text again.
  std::optional<std::string> Encode(std::string_view utf8);

 private:
  using Converter = std::unique_ptr<void, int (*)(void*)>;

  static Converter Open(const std::string& to, const std::string& from);
  bool KeepsAscii();

  std::string iconv_name_;
  Converter decoder_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_NAMED_ENCODING_H_

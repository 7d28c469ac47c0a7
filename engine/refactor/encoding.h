#ifndef REFSYNTH_ENGINE_REFACTOR_ENCODING_H_
#define REFSYNTH_ENGINE_REFACTOR_ENCODING_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth {

enum class Encoding : uint8_t { kUtf8, kLatin1, kUtf16LittleEndian, kUtf16BigEndian, kNamed };

// Whether `byte` is part of a UTF-8 character but not its start.
inline bool IsContinuationByte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

bool IsValidUtf8(std::string_view bytes);

// A file's bytes as UTF-8, with the way back. A byte-order mark, or else the zero bytes of ASCII
// characters, tell UTF-16; other bytes that are not valid UTF-8 are read as Latin-1.
class DecodedText {
 public:
  // Throws Error(kBadInput) for bytes that are no text, or broken UTF-16.
  explicit DecodedText(std::string_view bytes);
  // In the encoding of that name, unless the name is empty.
  DecodedText(std::string_view bytes, std::string_view encoding);

  // Without the byte-order mark.
  const std::string& text() const { return text_; }
  Encoding encoding() const { return encoding_; }

  // Convert between offsets in text() and in the file. An offset inside a character or the
  // byte-order mark moves to the next character; one past the end moves to the end.
  uint32_t ToFile(uint32_t text_offset) const;
  uint32_t ToText(uint32_t file_offset) const;

  // `utf8` in the file's encoding, or nothing if that cannot hold one of its characters.
  std::optional<std::string> Encode(std::string_view utf8) const;

 private:
  // The start of one character, in both texts.
  struct Position {
    uint32_t text = 0;
    uint32_t file = 0;
  };

  void Transcode(std::string_view bytes);
  // The first character that starts at or after `offset`, as counted by `unit`.
  Position Seek(uint32_t Position::*unit, uint32_t offset) const;

  std::string text_;
  Encoding encoding_ = Encoding::kUtf8;
  uint32_t mark_size_ = 0;
  // Some characters' positions, the first included. UTF-8 needs none.
  std::vector<Position> checkpoints_;
  // For Encoding::kNamed.
  std::string name_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_ENCODING_H_

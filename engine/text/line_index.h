#ifndef REFSYNTH_ENGINE_TEXT_LINE_INDEX_H_
#define REFSYNTH_ENGINE_TEXT_LINE_INDEX_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/error.h"

namespace refsynth {

// Both count from 1, the column in characters.
struct LineAndColumn {
  uint32_t line = 0;
  uint32_t column = 0;

  // "FILE:LINE:COLUMN".
  std::string In(std::string_view file) const;
};

// Between byte offsets in UTF-8 text and what people see. Lines end in LF, CRLF or CR. It keeps no
// reference to the text, and a lookup does not scan its line, which may be a whole file.
class LineIndex {
 public:
  explicit LineIndex(std::string_view text);

  LineAndColumn Locate(uint32_t offset) const;
  // Nothing if the text has no character there.
  std::optional<uint32_t> Offset(LineAndColumn place) const;
  // Without the line's end. The line must exist.
  Range Line(uint32_t number) const { return lines_[number - 1]; }

 private:
  uint32_t CharactersBefore(uint32_t offset) const;

  std::vector<Range> lines_;
  std::vector<uint32_t> continuation_bytes_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_LINE_INDEX_H_

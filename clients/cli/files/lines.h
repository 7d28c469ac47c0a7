#ifndef REFSYNTH_CLIENTS_CLI_FILES_LINES_H_
#define REFSYNTH_CLIENTS_CLI_FILES_LINES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/refactor/encoding.h"
#include "engine/refactor/program.h"

namespace refsynth::cli {

// Both count from 1, the column in characters.
struct LineAndColumn {
  uint32_t line = 0;
  uint32_t column = 0;
};

// A line of source text, cut short if it is long, and the carets to print below it.
struct Excerpt {
  std::string text;
  std::string carets;
};

// Between a file's byte offsets and what people see. Lines end in LF, CRLF or CR.
class Lines {
 public:
  explicit Lines(const SourceFile& file);

  LineAndColumn Locate(uint32_t offset) const;
  // Nothing if the file has no character there.
  std::optional<uint32_t> Offset(LineAndColumn place) const;
  Excerpt ExcerptOf(Range range) const;

 private:
  // Offsets in the decoded text, without the line's end.
  Range Line(uint32_t number) const;

  DecodedText decoded_;
  std::vector<uint32_t> starts_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_LINES_H_

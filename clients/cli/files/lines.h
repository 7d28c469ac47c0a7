#ifndef REFSYNTH_CLIENTS_CLI_FILES_LINES_H_
#define REFSYNTH_CLIENTS_CLI_FILES_LINES_H_

#include <cstdint>
#include <optional>
#include <string>

#include "engine/refactor/encoding.h"
#include "engine/refactor/program.h"
#include "engine/text/line_index.h"

namespace refsynth::cli {

// A line of source text, cut short if it is long, and the carets to print below it.
struct Excerpt {
  std::string text;
  std::string carets;
};

// Converts between a file's byte offsets and the lines and columns that people see, in any
// encoding.
class Lines {
 public:
  explicit Lines(const SourceFile& file);

  LineAndColumn Locate(uint32_t offset) const;
  // Nothing if the file has no character there.
  std::optional<uint32_t> Offset(LineAndColumn place) const;
  Excerpt ExcerptOf(Range range) const;

 private:
  DecodedText decoded_;
  LineIndex index_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_LINES_H_

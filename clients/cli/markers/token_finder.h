#ifndef REFSYNTH_CLIENTS_CLI_MARKERS_TOKEN_FINDER_H_
#define REFSYNTH_CLIENTS_CLI_MARKERS_TOKEN_FINDER_H_

#include <cstdint>
#include <vector>

#include "engine/refactor/encoding.h"
#include "engine/refactor/program.h"

namespace refsynth::cli {

// Finds the token that a marker follows, in a file without markers.
class TokenFinder {
 public:
  explicit TokenFinder(const SourceFile& file);

  const DecodedText& decoded() const { return decoded_; }

  // Both offsets count bytes of the file. They are equal if no token ends at `end`. A bracket
  // counts only for a declaration, since a reference after one is erased.
  uint32_t Start(uint32_t end, bool is_declaration) const;

 private:
  uint32_t StringStart(uint32_t end) const;
  uint32_t WordStart(uint32_t end) const;

  DecodedText decoded_;
  bool is_aterm_;
  std::vector<Range> strings_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MARKERS_TOKEN_FINDER_H_

#ifndef REFSYNTH_LANGUAGES_COMMON_PARSER_MEMORY_H_
#define REFSYNTH_LANGUAGES_COMMON_PARSER_MEMORY_H_

#include <cstdint>

#include "engine/term/budget.h"

namespace refsynth::languages {

// Counts towards a job's memory what tree-sitter allocates on this thread while this lives.
class ParserMemory {
 public:
  explicit ParserMemory(const Budget& budget);
  ParserMemory(const ParserMemory&) = delete;
  ParserMemory& operator=(const ParserMemory&) = delete;
  ~ParserMemory();

  // Polls the budget too. Throws if the job must stop.
  void Report();

 private:
  const Budget& budget_;
  const int64_t start_;
  int64_t reported_ = 0;
};

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_COMMON_PARSER_MEMORY_H_

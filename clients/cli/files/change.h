#ifndef REFSYNTH_CLIENTS_CLI_FILES_CHANGE_H_
#define REFSYNTH_CLIENTS_CLI_FILES_CHANGE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/refactor/program.h"

namespace refsynth::cli {

struct Replacement {
  Range range;
  std::string bytes;
};

// What a command does to one of its files.
struct FileChange {
  // A created file is empty before its replacement, and a deleted one after it.
  enum class Kind : uint8_t { kEdit, kCreate, kDelete };

  uint32_t file = 0;
  // Sorted, and without overlap.
  std::vector<Replacement> replacements;
  // Empty if the file keeps its name.
  std::string new_name;
  Kind kind = Kind::kEdit;

  bool is_idle() const { return replacements.empty() && new_name.empty() && kind == Kind::kEdit; }
};

std::string Apply(std::string_view bytes, const std::vector<Replacement>& replacements);

// The same replacements for the file's decoded text.
std::vector<Replacement> InDecodedText(const SourceFile& file,
                                       const std::vector<Replacement>& replacements);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_CHANGE_H_

// How one marker is spelled. This is a stored format: see docs/markers.md.
#ifndef REFSYNTH_CLIENTS_CLI_MARKERS_MARKER_SYNTAX_H_
#define REFSYNTH_CLIENTS_CLI_MARKERS_MARKER_SYNTAX_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/refactor/locks.h"

namespace refsynth::cli {

// A marker says what a complete lock does, but for its token. Version 1 has only ids, receivers and
// overrides, and does not tell that the other fields are empty.
struct Marker {
  std::variant<DeclarationLock, UseLock> lock;

  // Whether it says anything that version 1 cannot.
  bool is_version_2() const;

  friend bool operator==(const Marker&, const Marker&) = default;
};

std::string Spell(const DeclarationLock& lock);
std::string Spell(const UseLock& lock);

// Text that begins as a marker does: "[[", any number of "!", and "@" or "->".
struct Opening {
  uint32_t start = 0;
  // It has a "!", so it stands for the same text with one "!" fewer.
  bool escaped = false;
  // The marker that starts here, if it is complete, and where it ends.
  std::optional<Marker> marker;
  uint32_t end = 0;

  // Where a "!" is added or taken away.
  uint32_t escape_offset() const { return start + 2; }
};

inline constexpr std::string_view kEscape = "!";

std::vector<Opening> FindOpenings(std::string_view text);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MARKERS_MARKER_SYNTAX_H_

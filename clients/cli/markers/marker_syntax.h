// How one marker is spelled. This is a stored format: see docs/markers.md.
#ifndef REFSYNTH_CLIENTS_CLI_MARKERS_MARKER_SYNTAX_H_
#define REFSYNTH_CLIENTS_CLI_MARKERS_MARKER_SYNTAX_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::cli {

struct Marker {
  enum class Kind : uint8_t {
    kDeclaration,  // [[@id]]
    kLock,         // [[->id]] or [[->id~receiver]]
    kLibraryLock,  // [[->lib:symbol]] or [[->lib:symbol~receiver]]
  };
  Kind kind = Kind::kDeclaration;
  std::string target;  // The id, or the library symbol.
  std::string receiver;

  friend bool operator==(const Marker&, const Marker&) = default;
};

std::string Spell(const Marker& marker);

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

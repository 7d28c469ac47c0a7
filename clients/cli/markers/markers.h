// Converts marked files to plain files with ranges, which is what the service takes, and back.
#ifndef REFSYNTH_CLIENTS_CLI_MARKERS_MARKERS_H_
#define REFSYNTH_CLIENTS_CLI_MARKERS_MARKERS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "clients/cli/files/change.h"
#include "clients/cli/markers/marker_syntax.h"
#include "engine/refactor/program.h"

namespace refsynth::cli {

bool HasMarkers(const SourceFile& file);

// A marker, and the name that it follows. The name is empty if there is none.
struct PlacedMarker {
  Marker marker;
  Span name;     // In the plain file.
  Span written;  // The marker itself, in the marked file.
};

// A lock whose declaration marker is missing, follows no name, or stands more than once.
struct BrokenLock {
  uint32_t lock = 0;
  std::string message;
  std::vector<Span> copies;  // Two of them; none if the declaration was deleted.
};

// Files with their markers and escapes taken out. Spans are in these plain files.
class Unmarked {
 public:
  // Throws Failure if a name has two locks.
  explicit Unmarked(const std::vector<SourceFile>& marked);

  const std::vector<SourceFile>& files() const { return files_; }
  const std::vector<PlacedMarker>& markers() const { return markers_; }
  // In the order of the files, then by position. A broken lock has no target.
  const std::vector<Reference>& locks() const { return locks_; }
  const std::vector<BrokenLock>& broken() const { return broken_; }

  // A span of a plain file, in the marked file. It leaves out markers at its two ends.
  Span ToMarked(Span plain) const;

  // The replacements that take the markers out of `file` and then make `edits`.
  std::vector<Replacement> Unmark(uint32_t file, const std::vector<Replacement>& edits) const;

 private:
  // Bytes that were taken out.
  struct Cut {
    Range marked;
    uint32_t plain = 0;
  };

  void Strip(const SourceFile& marked);
  void ResolveLocks();

  std::vector<SourceFile> files_;
  std::vector<std::vector<Cut>> cuts_;
  std::vector<PlacedMarker> markers_;
  std::vector<Reference> locks_;
  std::vector<BrokenLock> broken_;
};

struct Marking {
  // For each file, insertions only.
  std::vector<std::vector<Replacement>> insertions;
  // References that got no marker: unknown ones, and those whose name a marker cannot delimit.
  std::vector<Span> unmarked;
};

// Marks `references` and their targets, and escapes what only looks like a marker. A declaration
// keeps the id that it has among `earlier`.
Marking Mark(const std::vector<SourceFile>& files, const std::vector<Reference>& references,
             const std::vector<PlacedMarker>& earlier = {});

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MARKERS_MARKERS_H_

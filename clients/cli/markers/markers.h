// From marked files to the text and the locks that the service knows.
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

// A lock whose declaration marker is missing, follows no name, or stands more than once.
struct BrokenLock {
  uint32_t lock = 0;
  std::string message;
  std::vector<Span> copies;  // Two of them; none if the declaration was deleted.
};

// Files with their markers and escapes taken out. Spans are in these plain files. A read-only file
// is never marked, and stays as it is.
class Unmarked {
 public:
  explicit Unmarked(const std::vector<SourceFile>& marked);

  const std::vector<SourceFile>& files() const { return files_; }
  // What the markers say, in the order of the files and then by position. A token is empty if its
  // marker follows none.
  const Locks& locks() const { return locks_; }
  // Whether `lock` wrote them in version 2, so that whatever has no marker is new.
  bool is_complete() const { return is_complete_; }

  // Throws Failure if a name has two locks.
  void RejectDoubleLocks() const;
  // The locks that version 1 has. A broken one has no target.
  std::vector<Reference> References(std::vector<BrokenLock>& broken) const;
  // The index of one of locks().uses among those, if it is one.
  std::optional<uint32_t> ReferenceIndex(uint32_t use) const;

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

  std::vector<SourceFile> files_;
  std::vector<std::vector<Cut>> cuts_;
  Locks locks_;
  // The markers of locks_.uses, in the marked files.
  std::vector<Span> written_;
  bool is_complete_ = false;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MARKERS_MARKERS_H_

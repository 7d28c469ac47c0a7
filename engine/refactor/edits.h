// The outcome of Unlock and Rename: all the edits, or a refusal and none.
#ifndef REFSYNTH_ENGINE_REFACTOR_EDITS_H_
#define REFSYNTH_ENGINE_REFACTOR_EDITS_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/refactor/program.h"

namespace refsynth {

struct Edit {
  Span span;
  std::string bytes;  // In the file's encoding.
};

struct FileMove {
  uint32_t file = 0;
  std::string new_name;
};

struct Refusal {
  enum class Reason : uint8_t {
    kCaptured,            // `culprit` takes the reference, and no spelling avoids it.
    kUnreachable,         // No spelling that keeps the receiver reaches the target.
    kDuplicate,           // The declaration clashes with `culprit`.
    kIllegalName,         // A keyword, no identifier, or beyond the file's encoding.
    kOverloadChanged,     // The call would select `culprit`.
    kOverrideChanged,     // The declaration would start or stop overriding `culprit`.
    kLibrary,             // The declaration belongs to a library, or overrides `culprit` in one.
    kUnknownReference,    // A reference that the change could affect is unresolved.
    kNewError,            // The result has an error that the program did not have.
    kFileExists,          // A file would move onto another, or has the wrong name.
    kDeclarationDeleted,  // The target is gone, and nothing stands in for it.
    kDeclarationCopied,   // The target and `culprit` are copies, and must not be.
    kMixedRuns,           // The locks come from several runs of LockAll.
    kLookedUp,            // The platform finds the declaration by its name and place.
  };
  Reason reason = Reason::kCaptured;
  std::string message;
  std::optional<uint32_t> lock;  // Index into Unlock's locks.
  std::optional<Span> reference;
  Target target;
  Target culprit;
};

struct Outcome {
  // Sorted, and without overlap.
  std::vector<Edit> edits;
  std::vector<FileMove> moves;
  // The edits are refused if there is any; the first is the likeliest cause.
  std::vector<Refusal> refusals;
};

struct EditOptions {
  // Renames and moves declarations even if the platform looks them up by name.
  bool allow_looked_up = false;
  // Repairs add imports where they can, in place of qualifiers, and drop those that become idle.
  bool adds_imports = false;
  // A move widens the access that it needs. Otherwise it is refused, and lists those declarations.
  bool widens = false;
};

// A declaration, by its symbol or else by a byte in its name or in that of any use.
struct Subject {
  std::string symbol;
  uint32_t file = 0;
  uint32_t offset = 0;
  // Unless it is empty, the name that must stand at the position.
  std::string name;
};

struct NewFile {
  std::string name;
  std::string bytes;
};

// A class or a package that has another name now, as files beside the program would spell it.
struct QualifiedRenaming {
  std::string from;
  std::string to;
  bool is_package = false;

  friend auto operator<=>(const QualifiedRenaming&, const QualifiedRenaming&) = default;
};

// An outcome, and what people should look at once it is applied.
struct NotedOutcome {
  Outcome outcome;
  // The former names of the renamed declarations, but for local ones. Sorted.
  std::vector<std::string> old_names;
  // The string literals that still spell one of those, and the files that were not read for sure.
  std::vector<Diagnostic> notes;
  // With Program::trusts_missing: what was trusted, each name once.
  std::vector<Missing> trusted;
  // These go with the outcome's edits and moves. A deleted file has none of those.
  std::vector<NewFile> new_files;
  std::vector<uint32_t> deleted_files;
  std::vector<QualifiedRenaming> renamed;
};

// Told of a phase ("parse", "solve", "repair", "verify") and how much of it is done, on the thread
// that called the operation. May be empty.
using Progress = std::function<void(std::string_view phase, uint64_t done, uint64_t total)>;

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_EDITS_H_

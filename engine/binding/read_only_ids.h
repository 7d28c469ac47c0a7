#ifndef REFSYNTH_ENGINE_BINDING_READ_ONLY_IDS_H_
#define REFSYNTH_ENGINE_BINDING_READ_ONLY_IDS_H_

#include <map>
#include <string>

#include "engine/program/workspace.h"
#include "engine/refactor/locks.h"

namespace refsynth {

// The declarations of a read-only file get no lock, so their ids say where they are: in the file
// with which name and text, and at which offset.
class ReadOnlyIds {
 public:
  explicit ReadOnlyIds(const Workspace& workspace);

  std::string IdOf(Span declaration) const;
  // Adds a lock for each such id among the locks, unless its file has changed or is gone. The
  // workspace must be parsed.
  void AddDeclarations(Locks& locks) const;

 private:
  const Workspace& workspace_;
  // How the ids of each read-only file start, and the way back.
  std::map<uint32_t, std::string> prefixes_;
  std::map<std::string, uint32_t> files_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_READ_ONLY_IDS_H_

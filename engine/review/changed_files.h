#ifndef REFSYNTH_ENGINE_REVIEW_CHANGED_FILES_H_
#define REFSYNTH_ENGINE_REVIEW_CHANGED_FILES_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/program/workspace.h"
#include "engine/text/forest.h"

namespace refsynth {

// The files of one version that the other version lacks, or has with another text. They are
// solved alone and without their bodies, which shows what they declare at little cost.
class ChangedFiles {
 public:
  // What other files can know of a declaration.
  struct Member {
    bool is_class = false;
    bool is_copyable = false;
    // The name of the class around it.
    std::optional<NodeId> owner;
    // A digest of its owner, if that is no class, and of all else that the spec tells.
    std::string facts;
  };
  struct File {
    // In the whole version.
    uint32_t index = 0;
    std::map<NodeId, Member> members;
    Spellings generated;
  };

  // Throws the error of a file that does not parse and is not optional.
  ChangedFiles(const Workspace& version, const Workspace& other, bool is_later);

  const std::vector<File>& files() const { return files_; }
  // Of these files alone.
  const Workspace& workspace() const { return workspace_; }
  // The index of a file of the whole version among these.
  std::optional<uint32_t> Find(uint32_t index) const;
  Forest MakeForest() const;

 private:
  Program Select(const Workspace& version, const Workspace& other);
  void Survey();

  std::vector<File> files_;
  Program program_;
  Workspace workspace_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_CHANGED_FILES_H_

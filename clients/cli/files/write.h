#ifndef REFSYNTH_CLIENTS_CLI_FILES_WRITE_H_
#define REFSYNTH_CLIENTS_CLI_FILES_WRITE_H_

#include <vector>

#include "clients/cli/files/change.h"
#include "engine/refactor/program.h"

namespace refsynth::cli {

const std::string& NameAfter(const std::vector<SourceFile>& files, const FileChange& change);

// The change that would put a file onto one that stays, or onto another that comes; or null.
const FileChange* FindBlockedMove(const std::vector<SourceFile>& files,
                                  const std::vector<FileChange>& changes);

// Makes all the changes, or throws Failure and makes none; after a crash, the next command undoes
// them. Refuses if any of `files` is no longer as it was read, since the changes follow from them
// all. Folders are made as needed, and those that the files have left empty are removed. Gives
// warnings.
std::vector<std::string> WriteChanges(const std::vector<SourceFile>& files,
                                      const std::vector<FileChange>& changes);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_WRITE_H_

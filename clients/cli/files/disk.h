// The steps of a write, each of which lasts through a power cut once it is synced. They throw
// Failure.
#ifndef REFSYNTH_CLIENTS_CLI_FILES_DISK_H_
#define REFSYNTH_CLIENTS_CLI_FILES_DISK_H_

#include <filesystem>
#include <string_view>
#include <vector>

namespace refsynth::cli {

// Makes a file that must not exist yet. It gets the owner, the mode, the ACL and the other extended
// attributes of `like`; if that is empty, its folder's owner and what any new file would get.
void CreateFile(const std::filesystem::path& path, std::string_view bytes,
                const std::filesystem::path& like);

// Of a file or a folder. One that is not there needs none.
void Sync(const std::filesystem::path& path);

// Keeps other writers out of the folder, and of all below and above it, while this lives.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() { Release(); }

 private:
  bool Take(const std::filesystem::path& folder, int kind);
  void Release();

  std::vector<int> descriptors_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_DISK_H_

#include "clients/cli/files/disk.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>
#include <algorithm>
#include <cerrno>
#include <chrono>
#include <thread>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_split.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

template <typename Read>
std::string ReadSized(Read read) {
  std::string bytes(std::max<ssize_t>(read(nullptr, 0), 0), '\0');
  bytes.resize(std::max<ssize_t>(read(bytes.data(), bytes.size()), 0));
  return bytes;
}

// The system gives a new file some of its own, which a user may not be allowed to set.
bool CopyAttributes(const std::filesystem::path& from, int descriptor) {
  // The folder's default ACL does not count for a file that had none.
  fremovexattr(descriptor, "system.posix_acl_access");
  const std::string names =
      ReadSized([&](char* out, size_t size) { return listxattr(from.c_str(), out, size); });
  const std::vector<std::string> list = absl::StrSplit(names, '\0', absl::SkipEmpty());
  return std::ranges::all_of(list, [&](const std::string& name) {
    const std::string value = ReadSized(
        [&](char* out, size_t size) { return getxattr(from.c_str(), name.c_str(), out, size); });
    return fsetxattr(descriptor, name.c_str(), value.data(), value.size(), 0) == 0 ||
           name.starts_with("security.");
  });
}

bool FillFile(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  // Starting now lets the file system batch the work of the later syncs.
  sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
  return true;
}

}  // namespace

void CreateFile(const std::filesystem::path& path, std::string_view bytes,
                const std::filesystem::path& like) {
  const auto require = [&](bool holds) {
    if (!holds) throw BadInput(SystemErrorText("write", like.empty() ? path : like));
  };
  struct stat status {};
  require(stat((like.empty() ? path.parent_path() : like).c_str(), &status) == 0);
  // The text of a file that exists may be private.
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                              like.empty() ? DEFFILEMODE : S_IRUSR | S_IWUSR);
  require(descriptor >= 0);
  const absl::Cleanup closer = [&] { close(descriptor); };
  require(FillFile(descriptor, bytes));
  // Only root may give a file away; others keep at least its group, if they are in it.
  [[maybe_unused]] const bool owned =
      fchown(descriptor, status.st_uid, status.st_gid) == 0 ||
      fchown(descriptor, static_cast<uid_t>(-1), status.st_gid) == 0;
  require(like.empty() ||
          (CopyAttributes(like, descriptor) && fchmod(descriptor, status.st_mode & ALLPERMS) == 0));
}

void Sync(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  const absl::Cleanup closer = [&] { close(descriptor); };
  // Some file systems cannot sync a folder.
  if (fsync(descriptor) != 0 && errno != EINVAL) throw BadInput(SystemErrorText("write", path));
}

// The folders above are locked as shared, from the top down.
FolderLock::FolderLock(const std::filesystem::path& folder) {
  std::filesystem::path above;
  for (const std::filesystem::path& part : folder) {
    above /= part;
    if (Take(above, above == folder ? LOCK_EX : LOCK_SH)) continue;
    Release();
    throw Failure(ExitCode::kLimit,
                  "another process has been writing in " + above.string() + " for a minute");
  }
}

// Where the file system has no such locks, the journal's file is the only one.
bool FolderLock::Take(const std::filesystem::path& folder, int kind) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return true;
  descriptors_.push_back(descriptor);
  while (flock(descriptor, kind | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

void FolderLock::Release() {
  for (const int descriptor : std::exchange(descriptors_, {})) close(descriptor);
}

}  // namespace refsynth::cli

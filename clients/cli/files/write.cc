#include "clients/cli/files/write.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <list>
#include <map>
#include <set>

#include "absl/cleanup/cleanup.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

// Holds back the signals that would end the process with half of the files replaced.
class SignalsDeferred {
 public:
  SignalsDeferred() {
    for (size_t i = 0; i < kSignals.size(); ++i) {
      previous_[i] = std::signal(kSignals[i], [](int signal) { pending = signal; });
    }
  }
  SignalsDeferred(const SignalsDeferred&) = delete;
  SignalsDeferred& operator=(const SignalsDeferred&) = delete;
  ~SignalsDeferred() {
    for (size_t i = 0; i < kSignals.size(); ++i) std::signal(kSignals[i], previous_[i]);
    if (const int signal = pending.exchange(0); signal != 0) std::raise(signal);
  }

 private:
  static constexpr std::array kSignals = {SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
  static inline std::atomic<int> pending = 0;
  std::array<void (*)(int), kSignals.size()> previous_{};
};

// New contents in a temporary file beside the place that they are meant for.
class StagedFile {
 public:
  StagedFile(std::filesystem::path destination, std::string_view bytes, const struct stat& like)
      : destination_(std::move(destination)),
        temporary_(destination_.parent_path() / ".refsynth-XXXXXX") {
    const int descriptor = mkostemp(temporary_.data(), O_CLOEXEC);
    if (descriptor < 0) throw BadInput(SystemErrorText("write", destination_));
    const absl::Cleanup closer = [&] { close(descriptor); };
    if (Fill(descriptor, bytes, like)) return;
    const std::string message = SystemErrorText("write", destination_);
    unlink(temporary_.c_str());
    throw BadInput(message);
  }
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() {
    if (!committed_) unlink(temporary_.c_str());
  }

  const std::filesystem::path& destination() const { return destination_; }

  // Waits until the contents are on the disk. Syncing after all files are staged lets the file
  // system batch the work.
  void Sync() const {
    const int descriptor = open(temporary_.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) throw BadInput(SystemErrorText("write", destination_));
    const absl::Cleanup closer = [&] { close(descriptor); };
    if (fdatasync(descriptor) != 0) throw BadInput(SystemErrorText("write", destination_));
  }

  void Commit() {
    committed_ = std::rename(temporary_.c_str(), destination_.c_str()) == 0;
    if (!committed_) throw BadInput(SystemErrorText("replace", destination_));
  }

 private:
  static bool Fill(int descriptor, std::string_view bytes, const struct stat& like) {
    while (!bytes.empty()) {
      const ssize_t count = write(descriptor, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) bytes.remove_prefix(count);
    }
    // Only root may give a file away; others keep at least its group, if they are in it.
    [[maybe_unused]] const bool owned =
        fchown(descriptor, like.st_uid, like.st_gid) == 0 ||
        fchown(descriptor, static_cast<uid_t>(-1), like.st_gid) == 0;
    sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
    return fchmod(descriptor, like.st_mode & ALLPERMS) == 0;
  }

  std::filesystem::path destination_;
  std::string temporary_;
  bool committed_ = false;
};

// The folders that a write has made. Those that are still empty go with it.
class NewFolders {
 public:
  NewFolders() = default;
  NewFolders(const NewFolders&) = delete;
  NewFolders& operator=(const NewFolders&) = delete;
  ~NewFolders() {
    for (auto folder = made_.rbegin(); folder != made_.rend(); ++folder) rmdir(folder->c_str());
  }

  void Make(const std::filesystem::path& folder) {
    if (IsFolder(folder)) return;
    Make(folder.parent_path());
    if (mkdir(folder.c_str(), ACCESSPERMS) != 0) throw BadInput(SystemErrorText("make", folder));
    made_.push_back(folder);
  }

 private:
  std::vector<std::filesystem::path> made_;
};

void RemoveEmptiedFolders(const std::set<std::filesystem::path>& vacated) {
  const std::filesystem::path here = RealPath(".");
  for (std::filesystem::path path : vacated) {
    do {
      path = path.parent_path();
    } while (path != here && rmdir(path.c_str()) == 0);
  }
}

// A new file gets the owner of its folder, and the mode that any new file would.
struct stat StatusOfNew(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.parent_path().c_str(), &status) != 0)
    throw BadInput(SystemErrorText("write", path));
  const mode_t mask = umask(0);
  umask(mask);
  status.st_mode = DEFFILEMODE & ~mask;
  return status;
}

struct Original {
  std::string_view bytes;
  struct stat status {};
};
using Originals = std::map<std::filesystem::path, Original>;

struct stat WritableStatus(const std::string& name) {
  struct stat status {};
  if (stat(name.c_str(), &status) != 0 || access(name.c_str(), W_OK) != 0) {
    throw BadInput(SystemErrorText("write", name));
  }
  if (!S_ISREG(status.st_mode)) throw BadInput("cannot write " + name + ": not a regular file");
  return status;
}

void RefuseIfChanged(const std::vector<SourceFile>& files, const std::vector<FileChange>& changes) {
  std::set<const SourceFile*> created;
  for (const FileChange& change : changes) {
    if (change.kind == FileChange::Kind::kCreate) created.insert(&files[change.file]);
  }
  for (const SourceFile& file : files) {
    if (created.contains(&file)) continue;
    std::error_code ignored;
    const std::filesystem::file_status status = std::filesystem::status(file.name, ignored);
    // A pipe cannot be read twice.
    if (std::filesystem::is_other(status)) continue;
    if (!std::filesystem::is_regular_file(status) || ReadFile(file.name) != file.bytes) {
      throw Failure(ExitCode::kNo, file.name + " changed while refsynth was working");
    }
  }
}

// Returns what the user must know about the state of the files.
std::string RollBack(const std::vector<std::filesystem::path>& touched,
                     const Originals& originals) {
  std::string trouble;
  for (const std::filesystem::path& path : touched) {
    const auto original = originals.find(path);
    if (original == originals.end()) continue;
    try {
      StagedFile file(path, original->second.bytes, original->second.status);
      file.Sync();
      file.Commit();
    } catch (const Failure& failure) {
      trouble += std::string("; while restoring: ") + failure.what();
    }
  }
  // A moved file's new copy goes only once the old one is surely back.
  if (!trouble.empty()) return trouble;
  for (const std::filesystem::path& path : touched) {
    if (!originals.contains(path)) unlink(path.c_str());
  }
  return "; no file was changed";
}

// The places of the files that move or are deleted.
std::set<std::filesystem::path> Vacated(const std::vector<SourceFile>& files,
                                        const std::vector<FileChange>& changes) {
  std::set<std::filesystem::path> vacated;
  for (const FileChange& change : changes) {
    if (!change.new_name.empty() || change.kind == FileChange::Kind::kDelete) {
      vacated.insert(RealPath(files[change.file].name));
    }
  }
  return vacated;
}

}  // namespace

const std::string& NameAfter(const std::vector<SourceFile>& files, const FileChange& change) {
  return change.new_name.empty() ? files[change.file].name : change.new_name;
}

const FileChange* FindBlockedMove(const std::vector<SourceFile>& files,
                                  const std::vector<FileChange>& changes) {
  const std::set<std::filesystem::path> vacated = Vacated(files, changes);
  std::set<std::filesystem::path> claimed;
  for (const FileChange& change : changes) {
    if (change.new_name.empty() && change.kind != FileChange::Kind::kCreate) continue;
    const std::string& name = NameAfter(files, change);
    std::error_code ignored;
    const auto status = std::filesystem::symlink_status(name, ignored);
    if (std::filesystem::is_symlink(status) || !claimed.insert(RealPath(name)).second ||
        (std::filesystem::exists(status) && !vacated.contains(RealPath(name)))) {
      return &change;
    }
  }
  return nullptr;
}

void WriteChanges(const std::vector<SourceFile>& files, const std::vector<FileChange>& changes) {
  const SignalsDeferred deferred;
  NewFolders folders;
  Originals originals;
  std::list<StagedFile> staged;
  std::vector<std::filesystem::path> touched;
  std::set<std::filesystem::path> vacated = Vacated(files, changes);
  try {
    RefuseIfChanged(files, changes);
    for (const FileChange& change : changes) {
      const SourceFile& file = files[change.file];
      const std::filesystem::path destination = RealPath(NameAfter(files, change));
      folders.Make(destination.parent_path());
      const bool is_new = change.kind == FileChange::Kind::kCreate;
      const struct stat status = is_new ? StatusOfNew(destination) : WritableStatus(file.name);
      if (!is_new) originals[RealPath(file.name)] = {file.bytes, status};
      if (change.kind == FileChange::Kind::kDelete) continue;
      staged.emplace_back(destination, Apply(file.bytes, change.replacements), status);
    }
    for (const StagedFile& file : staged) file.Sync();
    // Syncing takes time, so look again just before the files are replaced.
    RefuseIfChanged(files, changes);
    if (const FileChange* blocked = FindBlockedMove(files, changes)) {
      throw Failure(ExitCode::kNo, NameAfter(files, *blocked) + " exists already");
    }
    for (StagedFile& file : staged) {
      file.Commit();
      touched.push_back(file.destination());
      vacated.erase(file.destination());
    }
    for (const std::filesystem::path& path : vacated) {
      if (unlink(path.c_str()) != 0) throw BadInput(SystemErrorText("remove", path));
      touched.push_back(path);
    }
  } catch (const Failure& failure) {
    staged.clear();
    throw Failure(failure.code(), failure.what() + RollBack(touched, originals));
  }
  RemoveEmptiedFolders(vacated);
}

}  // namespace refsynth::cli

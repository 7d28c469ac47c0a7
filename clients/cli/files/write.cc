#include "clients/cli/files/write.h"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <map>
#include <set>

#include "clients/cli/failure.h"
#include "clients/cli/files/disk.h"
#include "clients/cli/files/files.h"
#include "clients/cli/files/journal.h"
#include "service/packs/digest.h"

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

// One write. It holds the lock of the folder around all the files that were read.
class Writing {
 public:
  Writing(const std::vector<SourceFile>& files, const std::vector<FileChange>& changes)
      : files_(files), changes_(changes) {}

  std::vector<std::string> Run() && {
    const std::filesystem::path folder = HomeFolder();
    SettleAbove(folder, warnings_);
    const FolderLock lock(folder);
    const SignalsDeferred deferred;
    std::optional<Journal> journal;
    try {
      RefuseIfChanged(files_, changes_);
      Plan();
      std::vector<Journal::Entry> entries;
      for (const auto& [path, step] : steps_)
        entries.push_back({path, DigestOf(step.before), DigestOf(step.after)});
      journal.emplace(folder, std::move(entries),
                      std::vector(new_folders_.begin(), new_folders_.end()));
      Stage(*journal);
      Replace(*journal);
    } catch (const Failure& failure) {
      throw Failure(failure.code(), failure.what() + RollBack(journal));
    }
    try {
      journal->Close(true);
    } catch (const Failure& failure) {
      warnings_.push_back(std::string("all files are written, but: ") + failure.what());
    }
    return std::move(warnings_);
  }

 private:
  // What happens at one path.
  struct Step {
    std::optional<std::string_view> before;
    std::optional<std::string> after;
    // The file whose attributes it gets, if any.
    std::filesystem::path origin;
  };

  static std::string DigestOf(std::optional<std::string_view> bytes) {
    return bytes ? service::Sha256(*bytes) : "";
  }

  // If it cannot be written, the nearest one that can, on the way to the first file that changes.
  std::filesystem::path HomeFolder() const {
    std::set<std::string> named;
    for (const SourceFile& file : files_)
      named.insert(std::filesystem::path(file.name).parent_path() / ".");
    std::vector<std::string> folders;
    for (const std::string& name : named) folders.push_back(RealPath(name));
    for (const FileChange& change : changes_)
      folders.push_back(RealPath(NameAfter(files_, change)).parent_path());
    std::filesystem::path home = CommonFolder(folders);
    while (!IsFolder(home)) home = home.parent_path();
    for (const std::filesystem::path& part :
         std::filesystem::path(folders.back()).lexically_relative(home)) {
      if (access(home.c_str(), W_OK) != 0 && part != "." && IsFolder(home / part)) home /= part;
    }
    return home;
  }

  void Plan() {
    for (const FileChange& change : changes_) {
      const SourceFile& file = files_[change.file];
      std::filesystem::path origin;
      if (change.kind != FileChange::Kind::kCreate) {
        CheckWritable(file.name);
        steps_[origin = RealPath(file.name)].before = file.bytes;
      }
      if (change.kind == FileChange::Kind::kDelete) continue;
      const std::filesystem::path destination = RealPath(NameAfter(files_, change));
      steps_[destination].after = Apply(file.bytes, change.replacements);
      steps_[destination].origin = origin;
      for (auto folder = destination.parent_path(); !IsFolder(folder);
           folder = folder.parent_path())
        new_folders_.insert(folder);
    }
  }

  void CheckWritable(const std::string& name) {
    struct stat status {};
    if (stat(name.c_str(), &status) != 0 || access(name.c_str(), W_OK) != 0) {
      throw BadInput(SystemErrorText("write", name));
    }
    if (!S_ISREG(status.st_mode)) throw BadInput("cannot write " + name + ": not a regular file");
    if (status.st_nlink > 1)
      warnings_.push_back(name + " had other hard links, which keep the old text");
  }

  void Stage(const Journal& journal) const {
    for (const std::filesystem::path& folder : new_folders_) {
      if (mkdir(folder.c_str(), ACCESSPERMS) != 0) throw BadInput(SystemErrorText("make", folder));
    }
    std::vector<std::filesystem::path> created;
    size_t index = 0;
    for (const auto& [path, step] : steps_) {
      if (step.after)
        CreateFile(created.emplace_back(journal.Staged(index)), *step.after, step.origin);
      if (step.before && link(path.c_str(), journal.Backup(index).c_str()) != 0) {
        CreateFile(created.emplace_back(journal.Backup(index)), *step.before, path);
      }
      ++index;
    }
    for (const std::filesystem::path& path : created) Sync(path);
    journal.SyncFolders();
  }

  void Replace(const Journal& journal) const {
    // Syncing takes time, so look again just before the files are replaced.
    RefuseIfChanged(files_, changes_);
    if (const FileChange* blocked = FindBlockedMove(files_, changes_)) {
      throw Failure(ExitCode::kNo, NameAfter(files_, *blocked) + " exists already");
    }
    size_t index = 0;
    for (const auto& [path, step] : steps_) {
      if (step.after ? std::rename(journal.Staged(index).c_str(), path.c_str()) != 0
                     : unlink(path.c_str()) != 0) {
        throw BadInput(SystemErrorText(step.after ? "replace" : "remove", path));
      }
      ++index;
    }
    journal.MarkDone();
  }

  // Gives what the user must know about the state of the files.
  static std::string RollBack(const std::optional<Journal>& journal) {
    try {
      if (journal) journal->Undo();
      if (journal) journal->Close(false);
      return "; no file was changed";
    } catch (const Failure& failure) {
      return std::string("; while restoring: ") + failure.what();
    }
  }

  const std::vector<SourceFile>& files_;
  const std::vector<FileChange>& changes_;
  std::map<std::filesystem::path, Step> steps_;
  std::set<std::filesystem::path> new_folders_;
  std::vector<std::string> warnings_;
};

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

std::vector<std::string> WriteChanges(const std::vector<SourceFile>& files,
                                      const std::vector<FileChange>& changes) {
  if (!changes.empty()) return Writing(files, changes).Run();
  RefuseIfChanged(files, changes);
  return {};
}

}  // namespace refsynth::cli

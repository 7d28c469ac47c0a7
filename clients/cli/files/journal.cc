#include "clients/cli/files/journal.h"

#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>
#include <cerrno>
#include <fstream>
#include <random>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/disk.h"
#include "clients/cli/files/files.h"
#include "service/packs/digest.h"

namespace refsynth::cli {
namespace {

constexpr char kJournalFormat[] = "refsynth-journal 1";
constexpr char kFolderMark[] = "folder";

bool IsPresent(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

std::string DigestAt(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) ? service::Sha256(ReadFile(path)) : "";
}

std::string InodeOf(const std::filesystem::path& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::to_string(status.st_ino) : "";
}

void RemoveIfPresent(const std::filesystem::path& path) {
  if (unlink(path.c_str()) != 0 && IsPresent(path)) throw BadInput(SystemErrorText("remove", path));
}

}  // namespace

Journal::Journal(std::filesystem::path folder, std::vector<Entry> entries,
                 std::vector<std::filesystem::path> new_folders)
    : folder_(std::move(folder)),
      token_(std::to_string(std::random_device()())),
      entries_(std::move(entries)),
      new_folders_(std::move(new_folders)) {
  CreateFile(file(), "", "");
  std::string fields;
  const auto add = [&](const std::string& a, const std::string& b, const std::string& c) {
    fields += a + '\0' + b + '\0' + c + '\0';
  };
  add(kJournalFormat, token_, InodeOf(file()));
  for (const auto& [path, before, after] : entries_)
    add(path.lexically_relative(folder_), before, after);
  for (const std::filesystem::path& path : new_folders_)
    add(path.lexically_relative(folder_), "", kFolderMark);
  add("", "", "open");
  try {
    Append(fields);
    Sync(folder_);
  } catch (const Failure&) {
    unlink(file().c_str());
    throw;
  }
}

void Journal::Append(const std::string& fields) const {
  if (!(std::ofstream(file(), std::ios::app | std::ios::binary) << fields << std::flush)) {
    throw BadInput(SystemErrorText("write", file()));
  }
  Sync(file());
}

std::filesystem::path Journal::Beside(size_t entry, const char* ending) const {
  return entries_[entry].path.parent_path() /
         (".refsynth-" + token_ + "-" + std::to_string(entry) + ending);
}

void Journal::SyncFolders() const {
  std::set<std::filesystem::path> folders;
  for (const Entry& entry : entries_) folders.insert(entry.path.parent_path());
  for (const std::filesystem::path& folder : new_folders_) folders.insert(folder.parent_path());
  for (const std::filesystem::path& folder : folders) Sync(folder);
}

void Journal::MarkDone() const {
  SyncFolders();
  Append(std::string(2, '\0') + "done" + '\0');
}

void Journal::Undo() const {
  std::vector<size_t> replaced;
  for (size_t index = 0; index < entries_.size(); ++index) {
    const auto& [path, before, after] = entries_[index];
    const std::string now = DigestAt(path);
    const bool has_backup = IsPresent(Backup(index));
    if (now == before || IsPresent(Staged(index))) continue;
    if (now == after && (has_backup || before.empty())) {
      replaced.push_back(index);
    } else if (has_backup && !after.empty()) {
      throw BadInput("a write was interrupted, and cannot be undone because " + path.string() +
                     " has been edited since. Its old text is in " + Backup(index).string() +
                     "; put that back, or delete " + file().string() +
                     " to keep all files as they are");
    }
  }
  // A moved file's new copy goes only once the old one is back.
  std::stable_partition(replaced.begin(), replaced.end(),
                        [this](size_t index) { return !entries_[index].before.empty(); });
  for (const size_t index : replaced) {
    const std::filesystem::path& path = entries_[index].path;
    if (entries_[index].before.empty()) {
      RemoveIfPresent(path);
    } else if (std::rename(Backup(index).c_str(), path.c_str()) != 0) {
      throw BadInput(SystemErrorText("restore", path));
    }
  }
  SyncFolders();
}

void Journal::Close(bool is_done) const {
  for (size_t index = 0; index < entries_.size(); ++index) {
    RemoveIfPresent(Backup(index));
    RemoveIfPresent(Staged(index));
  }
  const std::filesystem::path here = RealPath(".");
  const auto remove_emptied = [&] {
    for (const Entry& entry : entries_) {
      for (auto folder = entry.path.parent_path();
           is_done && entry.after.empty() && folder != here &&
           (rmdir(folder.c_str()) == 0 || errno == ENOENT);) {
        folder = folder.parent_path();
      }
    }
  };
  remove_emptied();
  for (auto folder = new_folders_.rbegin(); folder != new_folders_.rend(); ++folder)
    rmdir(folder->c_str());
  SyncFolders();
  RemoveIfPresent(file());
}

Journal::Stage Journal::Read() {
  std::vector<std::string> fields = absl::StrSplit(ReadFile(file()), '\0');
  fields.pop_back();
  if (fields.size() < 3 || fields[0].empty()) return Stage::kCutOff;
  const auto require = [&](bool holds) {
    if (!holds) throw BadInput(file().string() + " is no journal that this version wrote here");
  };
  require(fields[0] == kJournalFormat && std::ranges::all_of(fields[1], absl::ascii_isdigit));
  token_ = fields[1];
  // One that came with a copy of the folder, as from a clone, must not reach out of it.
  const bool is_original = fields[2] == InodeOf(file());
  Stage stage = Stage::kCutOff;
  for (size_t at = 3; at + 2 < fields.size(); at += 3) {
    if (fields[at].empty()) {
      stage = fields[at + 2] == "done"   ? Stage::kDone
              : fields[at + 2] == "open" ? Stage::kOpen
                                         : stage;
      continue;
    }
    const std::filesystem::path path = RealPath(folder_ / fields[at]);
    require(is_original || (IsAtOrBelow(path, folder_) && std::ranges::count(path, ".git") == 0));
    if (fields[at + 2] == kFolderMark) {
      new_folders_.push_back(path);
    } else {
      entries_.push_back({path, fields[at + 1], fields[at + 2]});
    }
  }
  return stage;
}

std::optional<std::string> Journal::Settle(const std::filesystem::path& folder) {
  Journal journal(folder);
  if (!IsPresent(journal.file())) return std::nullopt;
  const FolderLock lock(folder);
  if (!IsPresent(journal.file())) return std::nullopt;
  const Stage stage = journal.Read();
  if (stage == Stage::kOpen) journal.Undo();
  journal.Close(stage == Stage::kDone);
  return "a write in " + folder.string() + " was interrupted; " +
         (stage == Stage::kDone ? "it is finished now, and all its files are new"
                                : "it is undone now, and all its files are as before");
}

void SettleAbove(std::filesystem::path real_path, std::vector<std::string>& warnings) {
  for (;; real_path = real_path.parent_path()) {
    if (std::optional<std::string> news = Journal::Settle(real_path))
      warnings.push_back(std::move(*news));
    if (!real_path.has_relative_path()) return;
  }
}

std::vector<std::string> SettledFilesBelow(const std::string& folder,
                                           std::vector<std::string>& warnings,
                                           std::vector<std::string>* links) {
  SettleAbove(RealPath(folder), warnings);
  std::vector<std::string> files = FilesBelow(folder, links);
  bool is_stale = false;
  for (const std::string& name : files) {
    if (!name.ends_with(Journal::kFileName)) continue;
    SettleAbove(RealPath(name).parent_path(), warnings);
    is_stale = true;
  }
  if (!is_stale) return files;
  if (links != nullptr) links->clear();
  return FilesBelow(folder, links);
}

}  // namespace refsynth::cli

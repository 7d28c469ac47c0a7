// docs/writing.md has the format, which the Python client shares.
#ifndef REFSYNTH_CLIENTS_CLI_FILES_JOURNAL_H_
#define REFSYNTH_CLIENTS_CLI_FILES_JOURNAL_H_

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace refsynth::cli {

// The record of a write that is under way, with which it can be undone after a crash. Use it under
// the FolderLock of its folder. All of it throws Failure.
class Journal {
 public:
  static constexpr char kFileName[] = ".refsynth-journal";

  struct Entry {
    std::filesystem::path path;
    // The SHA-256 of the contents; empty where there is no file.
    std::string before;
    std::string after;
  };

  // Records the write. `new_folders` have the outer ones first.
  Journal(std::filesystem::path folder, std::vector<Entry> entries,
          std::vector<std::filesystem::path> new_folders);

  // Where an entry's new contents wait, and where its old ones are kept.
  std::filesystem::path Staged(size_t entry) const { return Beside(entry, ".new"); }
  std::filesystem::path Backup(size_t entry) const { return Beside(entry, ".old"); }
  void SyncFolders() const;

  // Once every file is in place. After this, the write is no longer undone.
  void MarkDone() const;
  void Undo() const;
  // Removes the journal and all that it kept.
  void Close(bool is_done) const;

  // Finishes or undoes the write that has left its journal in the folder, and says which. Nothing
  // if there is none. This takes the lock itself, and so waits for a writer that is alive.
  static std::optional<std::string> Settle(const std::filesystem::path& folder);

 private:
  explicit Journal(std::filesystem::path folder) : folder_(std::move(folder)) {}

  enum class Stage : uint8_t { kCutOff, kOpen, kDone };

  std::filesystem::path file() const { return folder_ / kFileName; }
  std::filesystem::path Beside(size_t entry, const char* ending) const;
  Stage Read();
  void Append(const std::string& fields) const;

  std::filesystem::path folder_;
  std::string token_;
  std::vector<Entry> entries_;
  std::vector<std::filesystem::path> new_folders_;
};

// Settles the journals at and above `real_path`, and adds what is to be said of them.
void SettleAbove(std::filesystem::path real_path, std::vector<std::string>& warnings);

// As FilesBelow, once the journals in and above the folder are settled.
std::vector<std::string> SettledFilesBelow(const std::string& folder,
                                           std::vector<std::string>& warnings,
                                           std::vector<std::string>* links = nullptr);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_JOURNAL_H_

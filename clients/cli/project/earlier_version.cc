#include "clients/cli/project/earlier_version.h"

#include <algorithm>
#include <map>

#include "clients/cli/files/files.h"
#include "clients/cli/project/listing.h"

namespace refsynth::cli {
namespace {

// Git may check a file out with other line ends than it stores.
bool DiffersOnlyInReturns(std::string one, std::string other) {
  std::erase(one, '\r');
  std::erase(other, '\r');
  return one == other;
}

class VersionReader {
 public:
  VersionReader(const Snapshot& snapshot, const Workspace& workspace, const Options& options)
      : snapshot_(snapshot), workspace_(workspace), options_(options), version_{snapshot.label} {
    for (uint32_t file = 0; file < workspace.files().size(); ++file) {
      present_[workspace.real_paths()[file]] = &workspace.files()[file];
    }
    for (const std::string& path : options.paths) {
      if (IsFolder(path)) folders_.emplace_back(RealPath(path), path);
    }
  }

  EarlierVersion Run() && {
    for (const auto& [path, file] : present_) AddPresent(path, *file);
    for (const auto& [path, handle] : snapshot_.files) AddIfDeleted(path, handle);
    std::vector<std::string> contents = snapshot_.Read(handles_);
    for (size_t index = 0; index < unread_.size(); ++index) {
      auto& [file, now] = unread_[index];
      if (now != nullptr &&
          (now->bytes == contents[index] || DiffersOnlyInReturns(now->bytes, contents[index]))) {
        version_.same.push_back(file.name);
        continue;
      }
      file.bytes = std::move(contents[index]);
      version_.files.push_back(std::move(file));
    }
    return std::move(version_);
  }

 private:
  void AddPresent(const std::string& path, const SourceFile& file) {
    const auto found = snapshot_.files.find(path);
    if (found == snapshot_.files.end()) {
      const auto holds = [&](const std::string& folder) { return IsAtOrBelow(path, folder); };
      if (file.is_read_only || !holds(snapshot_.root) ||
          std::ranges::any_of(snapshot_.opaque, holds)) {
        version_.same.push_back(file.name);
      }
    } else if (snapshot_.Holds(found->second, file.bytes)) {
      version_.same.push_back(file.name);
    } else {
      AddUnread(file.name, file, found->second, &file);
    }
  }

  // It gets the module of the nearest file that is still there.
  void AddIfDeleted(const std::string& path, const std::string& handle) {
    const auto folder = std::ranges::find_if(
        folders_, [&](const auto& entry) { return IsAtOrBelow(path, entry.first); });
    const std::string ending = std::filesystem::path(path).extension();
    if (folder == folders_.end() || present_.contains(path) ||
        (!HasEnding(path, workspace_.endings()) &&
         ending != std::filesystem::path(workspace_.files()[0].name).extension())) {
      return;
    }
    const auto inner = std::filesystem::path(path).lexically_relative(folder->first);
    const std::string name = (folder->second / inner).lexically_normal();
    std::error_code ignored;
    if (std::filesystem::exists(path, ignored) ||
        IsExcluded({name, path}, folder->first, options_.exclude))
      return;
    const auto common = [&](const auto& entry) {
      return std::ranges::mismatch(entry.first, path).in1 - entry.first.begin();
    };
    auto nearest = present_.lower_bound(path);
    if (nearest == present_.end() ||
        (nearest != present_.begin() && common(*std::prev(nearest)) >= common(*nearest)))
      --nearest;
    AddUnread(name, *nearest->second, handle, nullptr);
  }

  void AddUnread(const std::string& name, const SourceFile& like, const std::string& handle,
                 const SourceFile* now) {
    unread_.emplace_back(SourceFile{.name = name,
                                    .is_aterm = like.is_aterm,
                                    .module = like.module,
                                    .encoding = like.encoding,
                                    .settings = like.settings},
                         now);
    handles_.push_back(handle);
  }

  const Snapshot& snapshot_;
  const Workspace& workspace_;
  const Options& options_;
  std::map<std::string, const SourceFile*> present_;
  // Each real path, and the PATH that gave it.
  std::vector<std::pair<std::string, std::string>> folders_;
  // The files that may differ, each with the present one if there is that.
  std::vector<std::pair<SourceFile, const SourceFile*>> unread_;
  std::vector<std::string> handles_;
  EarlierVersion version_;
};

}  // namespace

EarlierVersion ReadEarlierVersion(const Snapshot& snapshot, const Workspace& workspace,
                                  const Options& options) {
  return VersionReader(snapshot, workspace, options).Run();
}

}  // namespace refsynth::cli

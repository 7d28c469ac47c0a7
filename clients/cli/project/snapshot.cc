#include "clients/cli/project/snapshot.h"

#include <openssl/evp.h>
#include <unistd.h>
#include <array>
#include <set>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "clients/cli/project/git.h"

namespace refsynth::cli {
namespace {

class FolderSnapshot final : public Snapshot {
 public:
  // A relative PATH that the copy has too shows that it is one of the current folder.
  FolderSnapshot(const std::string& copy, const std::vector<std::string>& paths) {
    label = copy;
    std::error_code ignored;
    const std::filesystem::path first = std::filesystem::path(paths[0]).lexically_normal();
    const bool is_of_here = paths.size() > 1 || (first.is_relative() && *first.begin() != ".." &&
                                                 std::filesystem::exists(copy / first, ignored));
    root = RealPath(is_of_here ? "." : paths[0]);
    if (!IsFolder(copy)) {
      if (paths.size() > 1 || IsFolder(root)) throw BadInput("--before " + copy + " is no folder");
      files[root] = copy;
      return;
    }
    if (!IsFolder(root)) root = root.parent_path();
    if (RealPath(copy) == root)
      throw BadInput("--before " + copy + " is the very folder to compare");
    for (const std::string& name : FilesBelow(copy)) {
      files[root / std::filesystem::path(name).lexically_relative(copy)] = name;
    }
  }

  bool Holds(const std::string& /*handle*/, const std::string& /*bytes*/) const override {
    return false;
  }

  std::vector<std::string> Read(const std::vector<std::string>& handles) const override {
    std::vector<std::string> contents;
    for (const std::string& name : handles) contents.push_back(ReadFile(name));
    return contents;
  }
};

std::string AskGit(const std::string& folder, const std::vector<std::string>& arguments,
                   const std::string& input = "") {
  std::optional<Exit> exit = RunGit(folder, arguments, input);
  if (!exit) throw BadInput("git is not installed; give the earlier version with --before");
  if (!exit->succeeded) {
    throw BadInput("git " + arguments[0] +
                   " failed: " + exit->errors.substr(0, exit->errors.find('\n')));
  }
  return std::move(exit->output);
}

class CommitSnapshot final : public Snapshot {
 public:
  CommitSnapshot(const std::filesystem::path& top, const std::string& commit, std::string name) {
    label = std::move(name);
    root = top;
    const std::string listing = AskGit(top, {"ls-tree", "-r", "-z", "--full-tree", commit});
    // "MODE TYPE ID\tPATH"
    for (const absl::string_view entry : absl::StrSplit(listing, '\0', absl::SkipEmpty())) {
      const size_t tab = entry.find('\t');
      const std::string path = top / std::string(entry.substr(tab + 1));
      const size_t id = entry.rfind(' ', tab) + 1;
      if (entry.substr(0, 3) == "100") {
        files[path] = std::string(entry.substr(id, tab - id));
      } else {
        opaque.push_back(path);
      }
    }
  }

  // The id of a blob is a digest of its bytes, which needs neither git's index nor its filters.
  bool Holds(const std::string& handle, const std::string& bytes) const override {
    constexpr size_t kSha1Digits = 40;
    const std::string blob = "blob " + std::to_string(bytes.size()) + '\0' + bytes;
    std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
    unsigned size = 0;
    EVP_Digest(blob.data(), blob.size(), digest.data(), &size,
               handle.size() == kSha1Digits ? EVP_sha1() : EVP_sha256(), nullptr);
    return absl::BytesToHexString(std::string(digest.begin(), digest.begin() + size)) == handle;
  }

  std::vector<std::string> Read(const std::vector<std::string>& handles) const override {
    std::vector<std::string> contents;
    if (handles.empty()) return contents;
    const std::string batch =
        AskGit(root, {"cat-file", "--batch=%(objectsize)"}, absl::StrJoin(handles, "\n") + "\n");
    for (size_t at = 0; contents.size() < handles.size();) {
      const size_t end = batch.find('\n', at);
      size_t size = 0;
      if (end == std::string::npos || !absl::SimpleAtoi(batch.substr(at, end - at), &size)) {
        throw BadInput("git does not have the file " + handles[contents.size()] + " of " + label);
      }
      contents.push_back(batch.substr(end + 1, size));
      at = end + size + 2;
    }
    return contents;
  }
};

// `HEAD^@` stands for several.
std::vector<std::string> CommitsOf(const std::string& top, const std::string& revision) {
  if (revision.find("..") != std::string::npos || revision.starts_with('^')) {
    throw BadInput("--base takes commits, and '" + revision + "' is a range");
  }
  const std::optional<Exit> exit =
      RunGit(top, {"rev-list", "--no-walk=unsorted", "--end-of-options", revision, "--"});
  if (!exit) throw BadInput("git is not installed; give the earlier version with --before");
  if (!exit->succeeded) return {};
  return absl::StrSplit(exit->output, '\n', absl::SkipEmpty());
}

// While git's own merge runs a hook, only the environment names the other parents.
std::vector<std::string> CommitsBeingMerged(const std::string& top) {
  constexpr std::string_view kPrefix = "GITHEAD_";
  std::string path = AskGit(top, {"rev-parse", "--git-path", "MERGE_HEAD"});
  path = std::filesystem::path(top) / path.substr(0, path.find('\n'));
  if (std::error_code ignored; std::filesystem::exists(path, ignored)) {
    return absl::StrSplit(ReadFile(path), '\n', absl::SkipEmpty());
  }
  std::vector<std::string> commits;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (text.starts_with(kPrefix))
      commits.emplace_back(text.substr(kPrefix.size(), text.find('=') - kPrefix.size()));
  }
  return commits;
}

}  // namespace

std::vector<std::unique_ptr<Snapshot>> OpenSnapshots(const Options& options) {
  constexpr size_t kShownDigits = 12;
  std::vector<std::unique_ptr<Snapshot>> snapshots;
  for (const std::string& copy : options.before) {
    if (std::error_code error; !std::filesystem::exists(std::filesystem::status(copy, error))) {
      throw BadInput("cannot read " + copy + ": " + error.message());
    }
    snapshots.push_back(std::make_unique<FolderSnapshot>(copy, options.paths));
  }
  if (!snapshots.empty()) return snapshots;
  const auto top = NearestFolderWith(".git", RealPath(options.paths[0]));
  if (!top) {
    throw BadInput(options.paths[0] +
                   " is in no git repository; give the earlier version with --before");
  }
  std::vector<std::string> revisions = options.base;
  if (revisions.empty()) {
    revisions = CommitsBeingMerged(*top);
    if (CommitsOf(*top, "HEAD").empty()) return snapshots;
    revisions.insert(revisions.begin(), "HEAD");
  }
  std::set<std::string> seen;
  for (const std::string& revision : revisions) {
    const std::vector<std::string> commits = CommitsOf(*top, revision);
    if (commits.empty()) {
      throw BadInput("git has no commit '" + revision +
                     "'; a shallow clone may have to fetch it first");
    }
    for (const std::string& commit : commits) {
      if (!seen.insert(commit).second) continue;
      const bool is_named = commits.size() == 1 && revision != commit;
      snapshots.push_back(std::make_unique<CommitSnapshot>(
          *top, commit, is_named ? revision : commit.substr(0, kShownDigits)));
    }
  }
  return snapshots;
}

}  // namespace refsynth::cli

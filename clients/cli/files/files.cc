#include "clients/cli/files/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "clients/cli/failure.h"

namespace refsynth::cli {

std::string SystemErrorText(std::string_view action, const std::string& path) {
  const std::string cause = std::generic_category().message(errno);
  return "cannot " + std::string(action) + " " + path + ": " + cause;
}

std::string ReadFile(const std::string& path) {
  constexpr size_t kLargestFile = size_t{1} << 31U;
  const bool standard_input = path == kStandardInput;
  const int descriptor = standard_input ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw BadInput(SystemErrorText("read", path));
  const absl::Cleanup closer = [&] {
    if (!standard_input) close(descriptor);
  };
  std::string bytes;
  char buffer[1U << 16U];
  while (bytes.size() < kLargestFile) {
    const ssize_t count = read(descriptor, buffer, sizeof buffer);
    if (count == 0) return bytes;
    if (count > 0) bytes.append(buffer, count);
    if (count < 0 && errno != EINTR) throw BadInput(SystemErrorText("read", path));
  }
  throw BadInput(path + " is larger than 2 GiB");
}

DecodedText Decode(const SourceFile& file) {
  try {
    return DecodedText(file.bytes, file.encoding);
  } catch (const Error& error) {
    throw BadInput(file.name + ": " + error.what());
  }
}

SourceFile WithBytes(SourceFile file, std::string bytes) {
  file.bytes = std::move(bytes);
  return file;
}

bool IsFolder(const std::string& path) {
  std::error_code ignored;
  return path != kStandardInput && std::filesystem::is_directory(path, ignored);
}

std::vector<std::string> FilesBelow(const std::string& folder, std::vector<std::string>* links) {
  std::vector<std::string> files;
  std::vector<std::filesystem::path> pending = {folder};
  while (!pending.empty()) {
    const std::filesystem::path current = std::move(pending.back());
    pending.pop_back();
    try {
      for (const auto& entry : std::filesystem::directory_iterator(current)) {
        const std::filesystem::path name = entry.path().filename();
        if (name == ".git" || name.native().starts_with("._")) continue;
        const bool bare = current == "." && name != kStandardInput;
        const std::filesystem::path path = bare ? name : entry.path();
        if (entry.is_symlink() && links != nullptr) links->push_back(path);
        if (entry.is_symlink()) continue;
        if (entry.is_directory()) pending.push_back(path);
        if (entry.is_regular_file()) files.push_back(path);
      }
    } catch (const std::filesystem::filesystem_error& error) {
      throw BadInput("cannot read the folder " + current.string() + ": " + error.code().message());
    }
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::filesystem::path RealPath(const std::string& path) {
  std::error_code error;
  std::filesystem::path absolute = std::filesystem::absolute(path, error);
  const std::filesystem::path real = std::filesystem::weakly_canonical(absolute, error);
  if (error) return absolute;
  return real.has_filename() ? real : real.parent_path();
}

std::string NameFromHere(const std::filesystem::path& real_path) {
  const std::filesystem::path here = RealPath(".");
  const std::filesystem::path path = real_path.has_filename() ? real_path : real_path.parent_path();
  // Paths that share only the root are clearer as they are.
  const bool is_near = here.has_relative_path() && IsAtOrBelow(path, "/" / *++here.begin());
  return is_near ? path.lexically_relative(here) : path;
}

bool IsAtOrBelow(const std::string& path, const std::string& folder) {
  return path.starts_with(folder) &&
         (path.size() == folder.size() || path[folder.size()] == '/' || folder.ends_with('/'));
}

std::filesystem::path CommonFolder(const std::vector<std::string>& folders) {
  std::filesystem::path common = folders[0];
  for (const std::string& folder : folders) {
    while (!IsAtOrBelow(folder, common)) common = common.parent_path();
  }
  return common;
}

std::optional<std::filesystem::path> NearestFolderWith(std::string_view name,
                                                       std::filesystem::path start) {
  for (std::error_code ignored;; start = start.parent_path()) {
    if (std::filesystem::exists(start / name, ignored)) return start;
    if (!start.has_relative_path()) return std::nullopt;
  }
}

}  // namespace refsynth::cli

// Finding and reading the files that a command is given.
#ifndef REFSYNTH_CLIENTS_CLI_FILES_FILES_H_
#define REFSYNTH_CLIENTS_CLI_FILES_FILES_H_

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/refactor/encoding.h"
#include "engine/refactor/program.h"

namespace refsynth::cli {

inline constexpr std::string_view kStandardInput = "-";
inline constexpr std::string_view kATermEnding = ".aterm";

// "cannot ACTION PATH: CAUSE", with the cause from errno.
std::string SystemErrorText(std::string_view action, const std::string& path);

// The bytes of a file, or of standard input for "-".
std::string ReadFile(const std::string& path);

// Decodes a file, and names it if it is no text.
DecodedText Decode(const SourceFile& file);

// The file as it is in all else, such as its encoding.
SourceFile WithBytes(SourceFile file, std::string bytes);

bool IsFolder(const std::string& path);

// The regular files below `folder`, sorted. Links are not followed and `.git` is not entered.
// Those whose names start with `._`, which macOS leaves on other file systems, do not count.
std::vector<std::string> FilesBelow(const std::string& folder,
                                    std::vector<std::string>* links = nullptr);

// The absolute path without links; the file need not exist.
std::filesystem::path RealPath(const std::string& path);

// How to name a file that the user did not name: from the current folder, unless that is far away.
std::string NameFromHere(const std::filesystem::path& real_path);

// Goes by the spelling alone, so both should be real paths.
bool IsAtOrBelow(const std::string& path, const std::string& folder);

// The deepest one that holds all these real paths, of which there is at least one.
std::filesystem::path CommonFolder(const std::vector<std::string>& folders);

// `start`, or the nearest folder above it, if that has an entry of this name.
std::optional<std::filesystem::path> NearestFolderWith(std::string_view name,
                                                       std::filesystem::path start);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_FILES_H_

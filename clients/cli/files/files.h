// Finding and reading the files that a command is given.
#ifndef REFSYNTH_CLIENTS_CLI_FILES_FILES_H_
#define REFSYNTH_CLIENTS_CLI_FILES_FILES_H_

#include <filesystem>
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

bool IsFolder(const std::string& path);

// The regular files below `folder`, sorted. Links are not followed and `.git` is not entered.
std::vector<std::string> FilesBelow(const std::string& folder);

// Reads the files in order. One that is named twice, by whatever path, is read once.
std::vector<SourceFile> ReadFiles(const std::vector<std::string>& paths);

// The absolute path without links; the file need not exist.
std::filesystem::path RealPath(const std::string& path);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FILES_FILES_H_

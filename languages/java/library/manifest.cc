#include "languages/java/library/manifest.h"

#include <charconv>
#include <filesystem>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace refsynth::languages::java {
namespace {

std::string WithoutUrlEscapes(absl::string_view url) {
  std::string path;
  for (size_t at = 0; at < url.size(); ++at) {
    uint8_t byte = 0;
    const char* const digits = url.data() + at + 1;
    const bool is_escape = url[at] == '%' && at + 2 < url.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    path += is_escape ? static_cast<char>(byte) : url[at];
    if (is_escape) at += 2;
  }
  return path;
}

// Nothing for a URL that names no file of this machine.
std::optional<std::string> PathOfUrl(absl::string_view url) {
  const size_t colon = url.find(':');
  if (colon < url.find('/')) {
    if (!absl::EqualsIgnoreCase(url.substr(0, colon), "file")) return std::nullopt;
    url.remove_prefix(colon + 1);
  }
  if (absl::ConsumePrefix(&url, "//")) {
    absl::ConsumePrefix(&url, "localhost");
    if (!absl::StartsWith(url, "/")) return std::nullopt;
  }
  std::string path = WithoutUrlEscapes(url);
  if (path.empty() || path.find('\0') != std::string::npos) return std::nullopt;
  return path;
}

}  // namespace

std::string MainAttribute(std::string_view manifest, std::string_view name) {
  std::string text = absl::StrReplaceAll(std::string(manifest), {{"\r\n", "\n"}, {"\r", "\n"}});
  text = absl::StrReplaceAll(text, {{"\n ", ""}});
  const std::string start = std::string(name) + ':';
  std::string value;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    if (line.empty()) break;
    if (absl::StartsWithIgnoreCase(line, start)) {
      value = std::string(absl::StripAsciiWhitespace(line.substr(start.size())));
    }
  }
  return value;
}

std::vector<std::string> FilesOfClassPath(std::string_view urls, const std::string& jar) {
  std::vector<std::string> files;
  for (const absl::string_view url : absl::StrSplit(absl::string_view(urls.data(), urls.size()),
                                                    absl::ByAnyChar(" \t\f"), absl::SkipEmpty())) {
    if (const std::optional<std::string> path = PathOfUrl(url)) {
      files.push_back((std::filesystem::path(jar).parent_path() / *path).lexically_normal());
    }
  }
  return files;
}

}  // namespace refsynth::languages::java

#include "languages/java/project/lombok_config.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "languages/java/project/builds.h"

namespace refsynth::languages::java {
namespace {

bool StopsBubbling(const std::string& config) {
  bool stops = false;
  for (const absl::string_view line : absl::StrSplit(config, absl::ByAnyChar("\r\n"))) {
    const std::string plain =
        absl::AsciiStrToLower(absl::StrReplaceAll(line, {{" ", ""}, {"\t", ""}}));
    if (plain.starts_with("config.stopbubbling=")) stops = plain.ends_with("=true");
  }
  return stops;
}

}  // namespace

std::string LombokConfigFor(const SourceText& source) {
  std::string settings;
  if (source.text.find("lombok") == std::string::npos) return settings;
  for (std::filesystem::path folder = source.path; folder.has_relative_path();) {
    folder = folder.parent_path();
    std::string config = TextOfFile(folder / "lombok.config");
    if (!config.empty() && !config.ends_with('\n')) config += '\n';
    settings.insert(0, config);
    if (StopsBubbling(config)) break;
  }
  return settings;
}

}  // namespace refsynth::languages::java

#include "languages/java/lombok/config.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"

namespace refsynth::languages::java::lombok {
namespace {

constexpr std::string_view kPrefixKey = "lombok.accessors.prefix";

// The beginnings of the keys that are modelled, or that change only annotations and bodies.
constexpr auto kKnownKeys = std::to_array<std::string_view>({
    "checkerframework",
    "config.stopbubbling",
    "lombok.accessors.capitalization",
    "lombok.accessors.chain",
    "lombok.accessors.fluent",
    "lombok.add",
    "lombok.anyconstructor.",
    "lombok.builder.classname",
    "lombok.copy",
    "lombok.equalsandhashcode.",
    "lombok.extern.findbugs.",
    "lombok.fielddefaults.",
    "lombok.fieldnameconstants.",
    "lombok.getter.noisprefix",
    "lombok.jacksonized.",
    "lombok.log.custom.declaration",
    "lombok.log.fieldisstatic",
    "lombok.log.fieldname",
    "lombok.noargsconstructor.extraprivate",
    "lombok.nonnull.",
    "lombok.singular.",
    "lombok.tostring.",
});

std::string_view Trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\f";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::string KeyOf(std::string_view text) {
  return absl::AsciiStrToLower(std::string(Trimmed(text)));
}

}  // namespace

Config::Config(std::string_view text) {
  while (!text.empty()) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view line = Trimmed(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (!line.empty() && line[0] != '#' && !Read(line)) unknown_line_ = line;
  }
}

bool Config::Read(std::string_view line) {
  constexpr std::string_view kClear = "clear";
  const size_t sign = line.find('=');
  if (sign == std::string_view::npos) {
    if (!line.starts_with(kClear)) return false;
    const std::string key = KeyOf(line.substr(kClear.size()));
    if (key == kPrefixKey) prefixes_.clear();
    values_.erase(key);
    return true;
  }
  const bool is_list = sign > 0 && (line[sign - 1] == '+' || line[sign - 1] == '-');
  const std::string key = KeyOf(line.substr(0, is_list ? sign - 1 : sign));
  const std::string value(Trimmed(line.substr(sign + 1)));
  if (key == kPrefixKey && is_list) {
    std::erase(prefixes_, value);
    if (line[sign - 1] == '+') prefixes_.push_back(value);
    return true;
  }
  values_[key] = value;
  return key.ends_with(".flagusage") ||
         std::ranges::any_of(kKnownKeys,
                             [&](std::string_view known) { return key.starts_with(known); });
}

std::string Config::Text(const std::string& key, std::string_view otherwise) const {
  const auto found = values_.find(key);
  return found == values_.end() ? std::string(otherwise) : found->second;
}

std::optional<bool> Config::Flag(const std::string& key) const {
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  return absl::AsciiStrToLower(found->second) == "true";
}

}  // namespace refsynth::languages::java::lombok

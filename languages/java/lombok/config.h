#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_CONFIG_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_CONFIG_H_

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages::java::lombok {

// What the lombok.config files of a source file say. Keys are asked for in lower case.
class Config {
 public:
  // The outermost file comes first.
  explicit Config(std::string_view text);

  std::string Text(const std::string& key, std::string_view otherwise) const;
  std::optional<bool> Flag(const std::string& key) const;
  const std::vector<std::string>& prefixes() const { return prefixes_; }
  // A line that may change what Lombok makes in a way that is not modelled, or "".
  const std::string& unknown_line() const { return unknown_line_; }

 private:
  bool Read(std::string_view line);

  std::map<std::string, std::string> values_;
  std::vector<std::string> prefixes_;
  std::string unknown_line_;
};

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_CONFIG_H_

#ifndef REFSYNTH_CLIENTS_CLI_OUTPUT_JSON_LINES_H_
#define REFSYNTH_CLIENTS_CLI_OUTPUT_JSON_LINES_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace refsynth::cli {

// Writes JSON objects, one a line, straight into a buffer: a large project has hundreds of
// thousands of them, and building a document for each would cost more than binding the names.
//
//   json.Begin("candidate").Number("lock", 1).Text("text", "A.y").End();
//   json.Flush();  // {"candidate": {"lock": 1, "text": "A.y"}}
//
// A key is empty inside a list, and must need no escaping.
class JsonLines {
 public:
  // Outside any object, this starts a line.
  JsonLines& Begin(std::string_view key);
  JsonLines& BeginList(std::string_view key);
  // Ends the innermost object or list.
  JsonLines& End();

  JsonLines& Text(std::string_view key, std::string_view text);
  JsonLines& Number(std::string_view key, uint64_t number);
  JsonLines& Boolean(std::string_view key, bool value);
  // For a text that recurs: Quote it once, and give the result to Value.
  static std::string Quote(std::string_view text);
  JsonLines& Value(std::string_view key, std::string_view json);

  // Prints the lines so far.
  void Flush();

 private:
  void Key(std::string_view key);

  std::string buffer_;
  std::string closers_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_OUTPUT_JSON_LINES_H_

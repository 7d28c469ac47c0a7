// Runs other programs, without a shell.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_PROCESS_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_PROCESS_H_

#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace refsynth::cli {

struct Invocation {
  // The program, which the PATH finds if it has no slash, and its arguments.
  std::vector<std::string> words;
  std::string folder;
  // Changes to the environment. An empty value removes the variable.
  std::map<std::string, std::string> variables;
  std::optional<std::chrono::steady_clock::time_point> deadline;
  std::string input;
};

struct Exit {
  bool succeeded = false;
  std::string output;
  std::string errors;
};

// Nothing if there is no such program. Throws Failure if it cannot start, or passes the deadline.
std::optional<Exit> RunProgram(const Invocation& invocation);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_PROCESS_H_

// Reads the compiled code that a program uses.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_LIBRARIES_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_LIBRARIES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "clients/cli/rpc/client.h"

namespace refsynth::cli {

struct LibraryChoice {
  // For each module: its archives and folders in order. `DIR/*` stands for the archives in DIR.
  std::vector<std::vector<std::string>> class_paths;
  // The platform's folder and release; empty and 0 for the defaults.
  std::string jdk;
  uint32_t release = 0;
  // A server elsewhere has to be sent the platform too.
  bool is_remote = false;
};

struct Libraries {
  // Each is there once, however many modules use it.
  std::vector<std::string> apis;
  // For each module, indexes into `apis`.
  std::vector<std::vector<uint32_t>> class_paths;
  // For people: what was passed over, and why.
  std::vector<std::string> warnings;
};

// Throws Failure if the spec takes no libraries and some are chosen.
Libraries ReadLibraries(const LibraryChoice& choice, const SpecInfo& spec);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_LIBRARIES_H_

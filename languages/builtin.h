#ifndef REFSYNTH_LANGUAGES_BUILTIN_H_
#define REFSYNTH_LANGUAGES_BUILTIN_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/graph/library.h"
#include "engine/refactor/front_end.h"
#include "engine/term/budget.h"

namespace refsynth::languages {

// The compiled code that a program uses, by its places on the client's machine.
struct LibraryChoice {
  // For each module: its archives and folders in order. `DIR/*` stands for the archives in DIR.
  std::vector<std::vector<std::string>> class_paths;
  // The platform's folder and release; empty and 0 for the defaults.
  std::string jdk;
  uint32_t release = 0;
  // A server elsewhere has to be sent the platform too.
  bool is_remote = false;
};

// What a client sends for a LibraryChoice.
struct Libraries {
  // Each is there once, however many modules use it. The first may stand for the platform.
  std::vector<std::string> apis;
  // For each module, indexes into `apis`.
  std::vector<std::vector<uint32_t>> class_paths;
  // For people: what was passed over, and why.
  std::vector<std::string> warnings;
};

// The same as the service holds it. Every index is valid.
struct ReceivedLibraries {
  std::vector<std::shared_ptr<const std::string>> apis;
  std::vector<std::vector<uint32_t>> class_paths;
};

// The C++ side of a language. `languages/NAME/plugin.cc` defines `Plugin MakePlugin()` in the
// namespace `refsynth::languages::NAME`. Making one is cheap; its functions may be called from many
// threads.
struct Plugin {
  std::shared_ptr<const FrontEnd> front_end;

  // The rest is empty for a language without compiled libraries.

  // For the client. Throws Error if the platform cannot be read; other faults are warnings.
  std::function<Libraries(const LibraryChoice& choice)> read_libraries;
  // For other clients: the API of one class path entry or, without a path, of the platform. The
  // choice gives only the platform. Throws Error if either cannot be read.
  std::function<std::string(const std::optional<std::string>& path, const LibraryChoice& choice,
                            std::vector<std::string>& warnings)>
      extract_api;
  // For the service: the platform's library, extended by the APIs. Throws Error(kBadInput) for a
  // damaged API, and Error(kUnavailable) if the platform is neither among them nor installed.
  std::function<std::shared_ptr<const Library>(const ReceivedLibraries& libraries,
                                               const Budget& budget)>
      open_library;

  // Of the terms that the front end and the libraries make. Users' packs are written for one
  // version, so each stays available.
  uint32_t version = 1;
  std::shared_ptr<const Plugin> previous;
};

// A pack that is compiled into the binary.
struct BuiltinPack {
  struct File {
    std::string_view path;  // Relative to the pack: "pack.textproto" and the .stx files.
    std::string_view text;
  };
  std::string_view name;
  std::vector<File> files;
  Plugin plugin;
};

// One for each folder of `languages/` that has a pack.textproto, sorted by name.
const std::vector<BuiltinPack>& BuiltinPacks();

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_BUILTIN_H_

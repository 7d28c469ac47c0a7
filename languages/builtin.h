#ifndef REFSYNTH_LANGUAGES_BUILTIN_H_
#define REFSYNTH_LANGUAGES_BUILTIN_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/graph/library.h"
#include "engine/refactor/front_end.h"
#include "engine/term/budget.h"

namespace refsynth::languages {

// The C++ side of a language. `languages/NAME/plugin.cc` defines `Plugin MakePlugin()` in the
// namespace `refsynth::languages::NAME`. Making one is cheap; its functions may be called from many
// threads.
struct Plugin {
  std::shared_ptr<const FrontEnd> front_end;

  // The rest is empty for a language without compiled libraries.

  // For the client: the API of one `--classpath` entry, as bytes to send. Throws Error(kBadInput).
  std::function<std::string(const std::string& path)> extract_api;
  // For the service: the platform's own library, extended by APIs that a client extracted. Throws
  // Error(kBadInput) for a damaged API and Error(kUnavailable) if the platform is not installed.
  std::function<std::shared_ptr<const Library>(
      const std::vector<std::shared_ptr<const std::string>>& apis, const Budget& budget)>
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

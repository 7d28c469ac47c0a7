// Reads packs and compiles them. Needs no gRPC:
//
//   std::shared_ptr<const Language> language = CompilePack(ReadBuiltinPack("lm"));
#ifndef REFSYNTH_SERVICE_PACKS_PACK_H_
#define REFSYNTH_SERVICE_PACKS_PACK_H_

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/refactor/language.h"
#include "languages/builtin.h"

namespace refsynth::service {

// A pack's content at one moment, so that compiling it later reads no file.
struct Pack {
  std::string id;
  // Why the pack is unusable; the fields below may then be incomplete.
  std::string error;
  // Empty for a built-in pack.
  std::string folder;
  // Covers the manifest and the modules.
  std::string digest;

  std::string main_module;
  std::vector<std::string> includes;
  Manifest manifest;
  std::vector<std::string> file_endings;
  // The built-in pack whose plugin this one uses, or null.
  const languages::BuiltinPack* front_end = nullptr;
  // The version of that plugin which the rules are written for.
  const languages::Plugin* plugin = nullptr;
  // The text of each .stx file, by its path relative to the pack.
  std::map<std::string, std::string> modules;
};

// These report a fault in Pack::error, so that a broken pack fails alone.
Pack ReadBuiltinPack(std::string_view name);
Pack ReadPackFolder(const std::string& folder);

// The folders at or below `root` that have a pack.textproto, sorted.
std::vector<std::string> FindPackFolders(const std::string& root);

// Throws Error(kBadSpec) with the pack's error, or with the compiler's.
std::shared_ptr<const Language> CompilePack(const Pack& pack);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_PACKS_PACK_H_

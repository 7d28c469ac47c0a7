#ifndef REFSYNTH_ENGINE_SPEC_COMPILE_H_
#define REFSYNTH_ENGINE_SPEC_COMPILE_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/spec/spec.h"

namespace refsynth::spec {

struct ModuleText {
  std::string file;  // Shown in messages.
  std::string text;
};

// Gives the text of a module such as "names/types", or nothing if there is none.
using ModuleLoader = std::function<std::optional<ModuleText>(const std::string& module)>;

// A static error or warning. Lines and columns count from 1, columns in characters.
struct Problem {
  Severity severity = Severity::kError;
  std::string file;
  uint32_t line = 0;
  uint32_t column = 0;
  std::string message;
  std::string source_line;
};

// "FILE:LINE:COLUMN: error: MESSAGE", the source line and a caret, each ending in a newline.
std::string Format(const Problem& problem);

struct Compilation {
  std::shared_ptr<const Spec> spec;  // Null if there is an error.
  std::vector<Problem> problems;
};

// Compiles `module` and all that it imports.
Compilation CompileModule(const std::string& module, const ModuleLoader& loader);

// Compiles a `.stx` or `.stxtest` text and all that it imports.
Compilation CompileText(const ModuleText& root, const ModuleLoader& loader);

// The name that a `.stx` text gives itself, from which its source root follows.
std::optional<std::string> DeclaredModuleName(const std::string& text);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_COMPILE_H_

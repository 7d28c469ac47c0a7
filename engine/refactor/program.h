// What the operations take and give. Every Span counts bytes of a file as it was passed in; every
// other string is UTF-8.
#ifndef REFSYNTH_ENGINE_REFACTOR_PROGRAM_H_
#define REFSYNTH_ENGINE_REFACTOR_PROGRAM_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/graph/library.h"
#include "engine/spec/spec.h"
#include "engine/term/error.h"

namespace refsynth {

struct SourceFile {
  std::string name;
  std::string bytes;
  bool is_aterm = false;
  // Index into Program::modules, if there are any.
  uint32_t module = 0;
  // It is bound, but gets no diagnostics and no locks, and an edit that it would need is refused.
  bool is_read_only = false;
  // If it does not parse it is left out, and blocks only an edit whose names it spells.
  bool is_optional = false;
  // A name that iconv knows. Without one, the bytes tell UTF-8, UTF-16 or Latin-1.
  std::string encoding;
  // For the front end: the configuration that decides what the text means.
  std::string settings;
};

// Files that are compiled together.
struct Module {
  std::string name;
  // Indexes of all the other modules whose declarations it sees. They may form cycles.
  std::vector<uint32_t> dependencies;
  // The key of the library's scope that is the root of its class path.
  std::string library_root;
};

struct Program {
  std::vector<SourceFile> files;
  std::shared_ptr<const Library> library;  // May be null.
  // Without any, all files form one that sees the whole library.
  std::vector<Module> modules;
  // Assumes that what is missing declares no name that the program declares or imports.
  bool trusts_missing = false;
};

// Something that the program names and that neither it nor its library has.
struct Missing {
  std::string name;
  // The package that it would be in. Empty if that is not known.
  std::string package;
  // The name that is in error for it.
  Span span;
};

// A declaration: its name token in the program, or a library symbol. Neither means unknown.
struct Target {
  std::optional<Span> name;
  std::string symbol;

  bool known() const { return name.has_value() || !symbol.empty(); }
  friend auto operator<=>(const Target&, const Target&) = default;
};

// A reference and the declaration that it resolves to, or must resolve to.
struct Reference {
  // The name token that ends the reference. In a lock it is empty where the syntax is erased.
  Span name;
  Target target;
  // What Unlock must keep besides the target: the spec's `receiver` property, which tells the
  // object that the reference goes through, and whether it was in error already. Letters, digits
  // and `_`; nearly always empty.
  std::string receiver;

  // With this receiver, `name` is no reference but a declaration that overrides the target.
  static constexpr std::string_view kOverrides = "overrides";
  bool is_override() const { return receiver == kOverrides; }
};

struct Diagnostic {
  spec::Severity severity = spec::Severity::kError;
  std::string message;
  std::optional<Span> span;
  // "FILE:LINE:COLUMN" of the constraint in the spec; empty for a syntax error.
  std::string rule;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_PROGRAM_H_

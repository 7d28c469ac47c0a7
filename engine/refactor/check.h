#ifndef REFSYNTH_ENGINE_REFACTOR_CHECK_H_
#define REFSYNTH_ENGINE_REFACTOR_CHECK_H_

#include <memory>
#include <string>
#include <vector>

#include "engine/refactor/language.h"
#include "engine/refactor/locks.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"

namespace refsynth {

struct CheckOptions {
  bool scope_graph = false;
  // If not null, it gets an entry for each error that only says that something is missing.
  std::vector<Missing>* missing = nullptr;
};

struct CheckResult {
  bool well_typed = false;
  // In the order of their positions. A syntax error in source text is one of them.
  std::vector<Diagnostic> diagnostics;
  std::string scope_graph_dot;
};

CheckResult Check(const Language& language, const Program& program, const CheckOptions& options,
                  Budget& budget);

struct LockResult {
  // Every reference and every override, in the order of their positions.
  std::vector<Reference> references;
  std::vector<Diagnostic> diagnostics;
};

// Works on ill-typed programs too. Throws Error(kSyntax) if a file does not parse.
LockResult Lock(const Language& language, const Program& program, Budget& budget);

struct LockAllResult {
  Locks locks;
  std::vector<Diagnostic> diagnostics;
};

// As Lock, but with the complete locks that UnlockAll needs.
LockAllResult LockAll(const Language& language, const Program& program, Budget& budget);

struct SpecTestResult {
  bool succeeds = false;
  std::vector<Diagnostic> diagnostics;
  // The variables of the outermost existential, each with its value.
  std::vector<std::pair<std::string, std::string>> bindings;
  // "TERM.PROPERTY", each with its value: the first for `:=`, all of them for `+=`.
  std::vector<std::pair<std::string, std::string>> properties;
  std::string scope_graph_dot;
};

// Solves the `resolve` constraint of a compiled `.stxtest`.
SpecTestResult RunSpecTest(std::shared_ptr<const spec::Spec> spec, Budget& budget);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_CHECK_H_

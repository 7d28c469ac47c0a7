// Runs marked ATerm programs through a spec that is given as text. The markers are `"x"[[@d]]`,
// `"x"[[->d]]` and `[[->d]]`; a target that no marker declares is a library symbol.
#ifndef REFSYNTH_TESTS_ENGINE_SUPPORT_TERM_LANGUAGE_H_
#define REFSYNTH_TESTS_ENGINE_SUPPORT_TERM_LANGUAGE_H_

#include <memory>
#include <string>
#include <vector>

#include "engine/refactor/check.h"
#include "engine/refactor/edits.h"
#include "engine/refactor/synthesize.h"

namespace refsynth {

// Throws with the problems if the text does not compile.
std::shared_ptr<const spec::Spec> CompileSpec(const std::string& file, const std::string& text);

struct Streams {
  // By lock.
  std::vector<std::vector<std::string>> candidates;
  std::vector<LockEnd> ends;
  // In the order of the stream.
  std::vector<Candidate> all;
  std::vector<Diagnostic> errors;
  uint64_t steps = 0;
};

class TermLanguage {
 public:
  // `rules` is a module without its first line.
  TermLanguage(const std::string& rules, const Manifest& manifest,
               std::shared_ptr<const Library> library = nullptr);

  const Language& language() const { return language_; }
  Program Parse(const std::string& marked, std::vector<Reference>* locks = nullptr) const;

  CheckResult Check(const std::string& program, uint64_t* steps = nullptr) const;
  Streams Synthesize(const std::string& marked, const SynthesisOptions& options = {}) const;
  Outcome Unlock(const std::string& marked) const;
  // Each `^` stands before a name to rename.
  Outcome Rename(const std::string& marked, const std::vector<std::string>& new_names) const;
  // The program without its markers, after the edits.
  std::string Edited(const std::string& marked, const Outcome& outcome) const;

 private:
  Language language_;
  std::shared_ptr<const Library> library_;
};

std::string Repeat(const std::string& text, size_t times);

}  // namespace refsynth

#endif  // REFSYNTH_TESTS_ENGINE_SUPPORT_TERM_LANGUAGE_H_

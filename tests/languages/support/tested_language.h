// Runs marked programs through a built-in pack, so that a test is source text in and text out:
//
//   const TestedLanguage& lm = TestedLanguage::Get("lm");
//   EXPECT_EQ(lm.Rename("var ^x = 1 var y = x", "z"), "var z = 1 var y = z");
//
// The markers are `x[[@d]]`, `x[[->d]]` and `[[->d]]`. A line `--- NAME` starts another file.
#ifndef REFSYNTH_TESTS_LANGUAGES_SUPPORT_TESTED_LANGUAGE_H_
#define REFSYNTH_TESTS_LANGUAGES_SUPPORT_TESTED_LANGUAGE_H_

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/refactor/edits.h"
#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/refactor/synthesize.h"

namespace refsynth {

struct MarkedProgram {
  Program program;  // Without the markers.
  std::vector<Reference> locks;
};

class TestedLanguage {
 public:
  // Compiles the pack once for each test program.
  static const TestedLanguage& Get(const std::string& name);

  const Language& language() const { return *language_; }
  const FrontEnd& front_end() const { return *front_end_; }
  MarkedProgram Unmark(std::string_view marked) const;

  // Each as "TEXT AT ITS PLACE: MESSAGE".
  std::vector<std::string> Errors(std::string_view source) const;
  std::vector<std::string> Warnings(std::string_view source) const;

  // The source with every reference marked. Declarations are numbered by their first use; a library
  // target is `[[->SYMBOL]]` and an unknown one `[[->?]]`.
  std::string Lock(std::string_view source) const;

  // The candidates' texts for each lock, in the order of the stream.
  std::vector<std::vector<std::string>> Candidates(std::string_view marked,
                                                   const SynthesisOptions& options = {}) const;

  // These give the edited source, or "refused: " and the first reason, such as "captured".
  std::string Unlock(std::string_view marked) const;
  // The first `^` stands before the name to rename.
  std::string Rename(std::string_view marked, const std::string& new_name) const;

 private:
  explicit TestedLanguage(const std::string& name);

  std::vector<std::string> Messages(std::string_view source, spec::Severity severity) const;

  std::shared_ptr<const Language> language_;
  std::shared_ptr<const FrontEnd> front_end_;
  std::shared_ptr<const Library> library_;
  std::string default_file_;
};

// The program's text after the outcome's edits and moves, or its refusal. Files are introduced by
// `--- NAME` unless there is only one, and it does not move.
std::string Render(const Program& program, const Outcome& outcome);

}  // namespace refsynth

#endif  // REFSYNTH_TESTS_LANGUAGES_SUPPORT_TESTED_LANGUAGE_H_

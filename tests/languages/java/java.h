#ifndef REFSYNTH_TESTS_LANGUAGES_JAVA_JAVA_H_
#define REFSYNTH_TESTS_LANGUAGES_JAVA_JAVA_H_

#include <gtest/gtest.h>

#include <algorithm>
#include <string_view>

#include "engine/refactor/check.h"
#include "tests/languages/support/tested_language.h"

namespace refsynth {

inline const TestedLanguage& Java() { return TestedLanguage::Get("java"); }

// Each lock is met: `x[[->d]]` by the declaration `x[[@d]]`, `x[[->a.B#c()]]` by that library
// symbol, and `x[[->?]]` by nothing.
inline void ExpectTargets(const MarkedProgram& marked, const LockResult& result) {
  ASSERT_FALSE(marked.locks.empty());
  for (const Reference& lock : marked.locks) {
    const std::string_view text = marked.program.files[lock.name.file].bytes;
    SCOPED_TRACE(text.substr(lock.name.start, 60));
    const auto found = std::ranges::find(result.references, lock.name, &Reference::name);
    ASSERT_NE(found, result.references.end());
    const Target expected = lock.target.symbol == "?" ? Target() : lock.target;
    EXPECT_EQ(found->target.symbol, expected.symbol);
    EXPECT_EQ(found->target.name, expected.name);
  }
}

inline void ExpectTargets(std::string_view source) {
  const MarkedProgram marked = Java().Unmark(source);
  Budget budget;
  ExpectTargets(marked, Lock(Java().language(), marked.program, budget));
}

// Also, there is no message and no unknown reference.
inline void ExpectBindings(std::string_view source) {
  const MarkedProgram marked = Java().Unmark(source);
  Budget budget;
  const LockResult result = Lock(Java().language(), marked.program, budget);
  ExpectTargets(marked, result);
  for (const Diagnostic& diagnostic : result.diagnostics) ADD_FAILURE() << diagnostic.message;
  for (const Reference& reference : result.references) {
    EXPECT_TRUE(reference.target.known())
        << marked.program.files[reference.name.file].bytes.substr(reference.name.start, 60);
  }
}

}  // namespace refsynth

#endif  // REFSYNTH_TESTS_LANGUAGES_JAVA_JAVA_H_

// What a specification may not exceed. The bounds let the compiler and the solver recurse over a
// spec's own terms, and lie far above what people write.
#ifndef REFSYNTH_ENGINE_SPEC_BOUNDS_H_
#define REFSYNTH_ENGINE_SPEC_BOUNDS_H_

#include <cstdint>

namespace refsynth::spec {

inline constexpr uint32_t kMaxSpecBytes = 64U << 20;
inline constexpr uint32_t kMaxModules = 4096;
// Brackets inside brackets, and aliases defined by aliases.
inline constexpr uint32_t kMaxNesting = 200;
// Each element of a list lies one deeper than the one before it.
inline constexpr uint32_t kMaxTermDepth = 1000;
inline constexpr uint32_t kMaxRuleVariables = 10000;
// A sort written out with its aliases replaced.
inline constexpr uint32_t kMaxSortBytes = 4096;
// Labels and operators, with `R+` written out as `R R*`.
inline constexpr uint32_t kMaxRegexSize = 2000;
inline constexpr uint32_t kMaxOrderedLabels = 256;
// Each use of a record is written out with all of them.
inline constexpr uint32_t kMaxRecordFields = 24;

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_BOUNDS_H_

#ifndef REFSYNTH_ENGINE_BINDING_NAMESAKES_H_
#define REFSYNTH_ENGINE_BINDING_NAMESAKES_H_

#include <optional>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/binding/analysis.h"
#include "engine/synthesis/survey.h"

namespace refsynth {

// Counts the declarations that an unknown use could mean: those of its name and kind that are not
// local. If an edit changes the count, it has added or deleted one.
class Namesakes {
 public:
  // `focus` may be null. Else only its names are counted.
  Namesakes(const Analysis& analysis, const Focus* focus) : analysis_(analysis), focus_(focus) {}

  uint32_t Of(TermId use);
  // Names aside: whether the spec's `mayMean`, `kind` and `confined` allow it.
  bool CouldMean(TermId use, TermId declaration);
  // A call without a name counts those that are named like its site, as constructors are.
  uint32_t OfCall(TermId token);
  bool IsLocal(TermId declaration);

 private:
  const std::vector<TermId>& Named(std::string_view name);

  const Analysis& analysis_;
  const Focus* focus_;
  // Both are made on first use, since most programs have no unknown use.
  std::optional<QualifiableScopes> scopes_;
  std::optional<absl::flat_hash_map<std::string_view, std::vector<TermId>>> by_name_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_NAMESAKES_H_

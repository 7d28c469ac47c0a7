#ifndef REFSYNTH_ENGINE_TEXT_REVISION_H_
#define REFSYNTH_ENGINE_TEXT_REVISION_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/error.h"

namespace refsynth {

struct Replacement {
  Range range;
  std::string text;
};

// Replacements that are made at once, and where they move the rest of the text.
class Revision {
 public:
  Revision() = default;
  // They must not overlap.
  explicit Revision(std::vector<Replacement> replacements);

  const std::vector<Replacement>& replacements() const { return replacements_; }
  std::string ApplyTo(std::string_view text) const;

  // Where a token is afterwards: its replacement if exactly it was replaced, nothing if it went
  // with something larger.
  std::optional<Range> Forward(Range token) const;
  // Where a range of the revised text came from. New text maps to what it replaced.
  Range Backward(Range range) const;

  // One revision of the same text with the effect of this one and then `later`, given the text
  // after both.
  Revision Then(const Revision& later, std::string_view final_text) const;

 private:
  std::vector<Replacement> replacements_;
  // Where each replacement's text lies afterwards.
  std::vector<Range> results_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_REVISION_H_

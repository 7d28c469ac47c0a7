// Any text is either refused at a place inside it, or becomes one term whose names stand in it.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "languages/java/source/parser.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace java = refsynth::languages::java;
  const std::string text(data, data + size);
  const refsynth::Budget budget;
  try {
    const java::Unescaped source(text, budget);
    const refsynth::Tree tree = java::Parser(source, budget).File();
    if (tree.pending() != 1) std::abort();
    for (refsynth::NodeId node = 0; node < tree.size(); ++node) {
      const refsynth::Range range = tree[node].range;
      const bool is_name = tree[node].kind == refsynth::NodeKind::kName;
      if (range.start > range.end || range.end > size || (is_name && range.empty())) std::abort();
    }
  } catch (const refsynth::Error& error) {
    const std::optional<refsynth::Span>& span = error.span();
    const bool is_expected = error.kind() == refsynth::ErrorKind::kSyntax ||
                             error.kind() == refsynth::ErrorKind::kNestingLimit;
    if (!is_expected || !span || span->end > size) std::abort();
  }
  return 0;
}

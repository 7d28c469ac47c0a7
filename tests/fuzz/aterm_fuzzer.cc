// Any text is either refused at a place inside it, or survives printing and parsing again.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "engine/term/aterm.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string text(data, data + size);
  const refsynth::Budget budget;
  std::optional<refsynth::Tree> tree;
  try {
    tree = refsynth::ParseATerm(text, budget);
  } catch (const refsynth::Error& error) {
    const std::optional<refsynth::Span>& span = error.span();
    if (error.kind() != refsynth::ErrorKind::kBadTerm || !span || span->end > size) std::abort();
    return 0;
  }
  const std::string printed = refsynth::PrintATerm(*tree, tree->root());
  const refsynth::Tree again = refsynth::ParseATerm(printed, budget);
  if (tree->pending() != 1 || again.size() != tree->size() ||
      refsynth::PrintATerm(again, again.root()) != printed) {
    std::abort();
  }
  return 0;
}

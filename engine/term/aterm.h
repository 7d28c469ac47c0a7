#ifndef REFSYNTH_ENGINE_TERM_ATERM_H_
#define REFSYNTH_ENGINE_TERM_ATERM_H_

#include <string>
#include <string_view>

#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth {

// Parses ATerm text of any depth: constructors, tuples, lists, strings and integers. Annotations
// in braces are skipped. Every string becomes a kName node whose range includes its quotes.
// Throws Error(kBadTerm) with the place of the fault.
Tree ParseATerm(std::string_view text, const Budget& budget);

// The subtree at `node` as ATerm text without blanks.
std::string PrintATerm(const Tree& tree, NodeId node);

// `text` as an ATerm string literal.
std::string QuoteATerm(std::string_view text);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_ATERM_H_

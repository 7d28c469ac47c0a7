#ifndef REFSYNTH_ENGINE_SYNTHESIS_HOLES_H_
#define REFSYNTH_ENGINE_SYNTHESIS_HOLES_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/solver/solver.h"
#include "engine/synthesis/bindings.h"
#include "engine/synthesis/shapes.h"
#include "engine/term/tree.h"

namespace refsynth {

using HoleId = uint32_t;

// A place in the program whose syntax is a variable, and what must come to stand there.
struct Hole {
  TermId variable = 0;
  spec::SortId sort = 0;
  Identity target = 0;
  // The target's name, and then its aliases once Survey has found them.
  std::vector<Symbol> names;
  // False once Survey has shown that no qualifier can lead to the target.
  bool qualifiable = true;
};

// A solver that is stuck on holes, with all that the searches for them share.
struct Holes {
  Holes(Solver& stuck, const Bindings& reader, const Grammar& grammar, Shapes::Choice choice)
      : solver(stuck), bindings(reader), shapes(grammar, choice, stuck.budget()) {}

  // Binds the hole to the shape with a variable for each name, and returns those in the order in
  // which they are to be chosen: the qualifiers from left to right, then the last name.
  std::vector<TermId> Sketch(HoleId hole, const Shape& shape);
  // Binds the hole to the spelling, and returns its last name's token.
  TermId Fill(HoleId hole, const Spelling& spelling);
  // A token with an identity of its own: one copied from the declaration would pass for it.
  TermId NewName(HoleId hole, Symbol text, bool is_last);
  // The hole whose last name a watched token is.
  HoleId HoleOf(TermId token) const { return solver.terms()[token + 3]; }

  // Adds the spelling to `tree`. `add_leaf` may add something else for a kKept or kName piece, and
  // must for the former; it tells whether it did.
  void Export(const Spelling& spelling, Tree& tree,
              const std::function<bool(const Piece&)>& add_leaf = {}) const;

  Solver& solver;
  Bindings bindings;
  Shapes shapes;
  std::vector<Hole> all;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_HOLES_H_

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

// A place in the program that needs a reference to `target`. Until it is filled, the solver sees a
// variable there.
struct Hole {
  TermId variable = 0;
  spec::SortId sort = 0;
  Identity target = 0;
  // The target's name, and then its aliases once Survey has found them.
  std::vector<Symbol> names;
  // False once Survey has shown that no qualifier can lead to the target.
  bool qualifiable = true;
  // Declarations that are as good as the target.
  std::vector<Identity> stand_ins;
  // The token that stands there, if it is itself another lock's target, as a re-export is.
  TermId declares = 0;
};

// A solver that has done all it can without the holes, and the data that their searches share.
struct Holes {
  Holes(Solver& stuck, const Bindings& reader, const Grammar& grammar, Shapes::Choice choice)
      : solver(stuck), bindings(reader), shapes(grammar, choice, stuck.budget()) {}

  // Binds the hole to the shape, with a new variable in place of each name. Returns those variables
  // in the order in which the search chooses them: the qualifiers from left to right, then the last
  // name.
  std::vector<TermId> Sketch(HoleId hole, const Shape& shape);
  // Binds the hole to the spelling, and returns its last name's token.
  TermId Fill(HoleId hole, const Spelling& spelling);
  // Makes a new name token. Reusing the declaration's token would make the reference look like the
  // declaration itself.
  TermId NewName(HoleId hole, Symbol text, bool is_last);
  // Whether the token is bound to the hole's target, or to a stand-in.
  bool Reaches(HoleId hole, TermId token) const;
  // The hole that `token` belongs to. It must come from NewName with `is_last` set.
  HoleId HoleOf(TermId token) const { return solver.terms()[token + 3]; }

  // Adds the spelling to `tree`. `add_leaf` is called for each kKept and kName piece, and returns
  // true if it has added that piece itself. It must do so for kKept.
  void Export(const Spelling& spelling, Tree& tree,
              const std::function<bool(const Piece&)>& add_leaf = {}) const;

  Solver& solver;
  Bindings bindings;
  Shapes shapes;
  std::vector<Hole> all;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_HOLES_H_

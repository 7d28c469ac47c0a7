#include "engine/synthesis/holes.h"

#include <algorithm>

#include "absl/container/inlined_vector.h"

namespace refsynth {
namespace {

template <typename MakeName>
TermId Instantiate(Solver& solver, const Shape& shape, MakeName make_name) {
  Terms& terms = solver.terms();
  absl::InlinedVector<TermId, 8> stack;
  for (const Piece& piece : shape) {
    TermId term = piece.value;
    if (piece.kind == Piece::Kind::kApply) {
      const uint32_t arity = solver.code().spec->constructors[piece.value].arity;
      term = terms.NewApply(piece.value, std::span<const TermId>(stack).last(arity),
                            header::kIndexed | header::kSynthesized);
      stack.resize(stack.size() - arity);
    } else if (piece.kind == Piece::Kind::kLiteral) {
      term = terms.NewToken(piece.value, header::kSynthesized);
    } else if (piece.is_name()) {
      term = make_name(piece);
    }
    stack.push_back(term);
  }
  return stack.back();
}

}  // namespace

std::vector<TermId> Holes::Sketch(HoleId hole, const Shape& shape) {
  std::vector<TermId> variables;
  TermId last = 0;
  const TermId term = Instantiate(solver, shape, [&](const Piece& piece) {
    const TermId variable = solver.terms().NewVariable(header::kHole);
    (piece.kind == Piece::Kind::kName ? last : variables.emplace_back()) = variable;
    return variable;
  });
  variables.push_back(last);
  solver.Fill(all[hole].variable, term);
  return variables;
}

TermId Holes::Fill(HoleId hole, const Spelling& spelling) {
  TermId last = 0;
  const TermId term = Instantiate(solver, spelling, [&](const Piece& piece) {
    const TermId token = NewName(hole, piece.value, piece.kind == Piece::Kind::kName);
    if (piece.kind == Piece::Kind::kName) last = token;
    return token;
  });
  solver.Fill(all[hole].variable, term);
  return last;
}

TermId Holes::NewName(HoleId hole, Symbol text, bool is_last) {
  Terms& terms = solver.terms();
  const TermId declares = all[hole].declares;
  if (is_last && declares != 0 && terms.Payload(declares) == text) return declares;
  return is_last ? terms.NewWatchedToken(text, hole) : terms.NewToken(text, header::kSynthesized);
}

bool Holes::Reaches(HoleId hole, TermId token) const {
  const auto is_bound = [&](Identity declaration) {
    return bindings.IsBoundTo(token, declaration);
  };
  return is_bound(all[hole].target) || std::ranges::any_of(all[hole].stand_ins, is_bound);
}

void Holes::Export(const Spelling& spelling, Tree& tree,
                   const std::function<bool(const Piece&)>& add_leaf) const {
  for (size_t at = 0; at < spelling.size(); ++at) {
    const Piece& piece = spelling[at];
    if (piece.kind != Piece::Kind::kApply) {
      if (!add_leaf || !add_leaf(piece)) tree.AddName(solver.terms().symbols().Text(piece.value));
    } else if (piece.value == spec::kNil) {
      // In postorder a list's cells follow its end.
      uint32_t length = 0;
      const Piece cell{Piece::Kind::kApply, spec::kCons};
      for (; at + 1 < spelling.size() && spelling[at + 1] == cell; ++at) ++length;
      tree.AddList(length);
    } else {
      const spec::Constructor& constructor = solver.code().spec->constructors[piece.value];
      if (constructor.name.empty()) {
        tree.AddTuple(constructor.arity);
      } else {
        tree.AddApply(constructor.name, constructor.arity);
      }
    }
  }
}

}  // namespace refsynth

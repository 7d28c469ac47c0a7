#ifndef REFSYNTH_ENGINE_SYNTHESIS_SHAPES_H_
#define REFSYNTH_ENGINE_SYNTHESIS_SHAPES_H_

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "engine/synthesis/grammar.h"
#include "engine/term/budget.h"

namespace refsynth {

// One node of a term under construction.
struct Piece {
  enum class Kind : uint8_t {
    kApply,      // `value` is a constructor.
    kQualifier,  // A name before the last; `value` is its symbol once it is chosen.
    kName,       // The name that must be bound to the target; likewise.
    kLiteral,    // A fixed string; `value` is its symbol.
    kKept,       // A term of the program, which `value` is.
    kOpen,       // Any term of the sort `value` that the grammar allows.
    kReference,  // The same, but a whole reference: its last name is the kName.
  };
  Kind kind;
  uint32_t value = 0;

  bool is_name() const { return kind == Kind::kQualifier || kind == Kind::kName; }
  friend bool operator==(const Piece&, const Piece&) = default;
};

// All three are pieces in postorder, and each is more definite than the one before:
//  - a form has parts that are still open, as in "any reference";
//  - a shape has all its constructors, but blanks for its names, as in `_._`;
//  - a spelling has its names too, as in `A.x`.
using Form = std::vector<Piece>;
using Shape = std::vector<Piece>;
using Spelling = std::vector<Piece>;

uint32_t CountNames(const Shape& shape);

// Expands forms to shapes, and remembers the work for the rest of a job.
class Shapes {
 public:
  using List = std::shared_ptr<const std::vector<Shape>>;

  enum class Choice : uint8_t {
    // Each qualifier constructor occurs at most once.
    kAll,
    // A sort that has reference constructors gets none of its qualifier constructors.
    kPlain,
  };

  Shapes(const Grammar& grammar, Choice choice, Budget& budget)
      : grammar_(grammar), choice_(choice), budget_(budget) {}
  Shapes(const Shapes&) = delete;
  Shapes& operator=(const Shapes&) = delete;
  ~Shapes() { budget_.Free(bytes_); }

  // The form's shapes that have exactly `names` names, the smaller ones first.
  List Expand(const Form& form, uint32_t names);

 private:
  using Key = std::pair<spec::SortId, uint32_t>;

  List References(spec::SortId sort, uint32_t names);
  List OfSort(spec::SortId sort, uint32_t names);
  // Adds every completion of `prefix` by form[next..] with `names` more names.
  void Complete(const Form& form, size_t next, uint32_t names, Shape& prefix,
                std::vector<Shape>& out);
  bool RepeatsQualifier(const Shape& prefix, const Shape& part, const Piece& root) const;
  uint32_t FewestNames(const Piece& piece) const;
  List Keep(std::vector<Shape> shapes);

  const Grammar& grammar_;
  Choice choice_;
  Budget& budget_;
  size_t bytes_ = 0;
  std::map<Key, List> of_sort_;
  std::map<Key, List> references_;
  // The expansions that are under way. A sort can contain itself without adding a name, as `(e)`
  // does; expansion stops when it meets such a sort again.
  std::set<Key> unfinished_;
  uint64_t cuts_ = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_SHAPES_H_

#ifndef REFSYNTH_ENGINE_REFACTOR_LANGUAGE_H_
#define REFSYNTH_ENGINE_REFACTOR_LANGUAGE_H_

#include <memory>
#include <string>
#include <vector>

#include "engine/refactor/front_end.h"
#include "engine/spec/spec.h"

namespace refsynth {

// One way to rewrite a broken reference that keeps its receiver. Both sides are ATerm text in which
// a lower-case word is a variable. `name` is the reference's name token; other variables of `from`
// are subterms that keep their text. `_` in `to` is synthesized from the reference constructors.
//   from: "Field(e, name)"  to: "Field(Cast(_, e), name)"
// A subterm that `to` leaves out must consist of reference and qualifier constructors alone.
struct Respelling {
  std::string from;
  std::string to;
  // Properties that the spec must set on the name token of the result.
  std::vector<std::string> require;
};

struct QualifierHints {
  std::vector<std::string> followed;
  std::vector<std::string> generic_relations;
  std::vector<std::string> variable_constructors;
};

// What a pack says about its spec.
struct Manifest {
  // Called on the one file's term; or:
  std::string program_predicate;
  // Called on the root scope, and on the library's root too if it has two parameters.
  std::string project_predicate;
  // Called on the root scope and each file's term.
  std::string file_predicate;

  // What a synthesized reference is made of, beside names and empty lists. Among candidates with
  // equally many names, earlier constructors come first. Derived from the spec when empty.
  std::vector<std::string> reference_constructors;
  // Allowed inside a reference, but not as its outermost constructor.
  std::vector<std::string> qualifier_constructors;
  // Tried in order by unlock and rename.
  std::vector<Respelling> respellings;

  // The spec sets `ref` on every reference's name, so nothing else counts as a binding. Otherwise
  // a name is bound to the declaration in the answer of the query that it keyed.
  bool explicit_refs = false;

  // Rename skips a body that mentions neither the old nor the new name, unless it holds one of
  // these: syntax that relates declarations without naming them, such as a local class.
  std::vector<std::string> always_checked_constructors;
  // Checks that rename never skips, since they concern names that are not among their arguments.
  std::vector<std::string> always_checked_predicates;
  // The spec tells of classes, objects and calls by the properties `instance`, `owner` and so on.
  bool object_properties = false;
  // Asked about a use that no respelling mends: for edits that may, and for the cause.
  std::string proposal_predicate;
  std::string explanation_predicate;
  // The constructors of string literals, in which a rename points out the old name.
  std::vector<std::string> text_constructors;
  // Called once for each module, whose scope the file predicate then gets in place of the root.
  std::string group_predicate;
  // Calls that only add members to a scope. They are solved after the other declarations, and in a
  // file that an edit cannot affect only once a query needs that scope.
  std::vector<std::string> lazy_predicates;
  // Checks of what a scope, their first argument, inherits along its edges. They are skipped only
  // where all those members are in files that the edit cannot affect.
  std::vector<std::string> inheritance_predicates;
  QualifierHints qualifier_hints;
};

// A spec made ready to run. Immutable, and shared by all jobs.
class Language {
 public:
  // `front_end` may be null; the language then takes terms only. Throws Error(kBadSpec) if the
  // manifest does not fit the spec.
  Language(std::shared_ptr<const spec::Spec> spec, const Manifest& manifest,
           std::shared_ptr<const FrontEnd> front_end);
  ~Language();

  // The manifest's list, or the derived one.
  const std::vector<std::string>& reference_constructors() const;

  struct Parts;
  const Parts& parts() const { return *parts_; }

 private:
  std::unique_ptr<const Parts> parts_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_LANGUAGE_H_

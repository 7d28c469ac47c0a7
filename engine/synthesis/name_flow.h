#ifndef REFSYNTH_ENGINE_SYNTHESIS_NAME_FLOW_H_
#define REFSYNTH_ENGINE_SYNTHESIS_NAME_FLOW_H_

#include <cstdint>
#include <vector>

#include "engine/spec/spec.h"

namespace refsynth {

// Follows each argument of a constructor through the rules, to see whether they look it up as a
// name or declare it.
class NameFlow {
 public:
  explicit NameFlow(const spec::Spec& spec);

  // Whether the argument reaches a query's filter, and never the key of a datum.
  bool IsOnlyLookedUp(spec::ConstructorId constructor, uint32_t argument) const;

 private:
  using Uses = uint8_t;
  static constexpr Uses kLookedUp = 1;
  static constexpr Uses kDeclared = 2;
  static constexpr Uses kReturned = 4;

  // Returns how the rule uses each of its variables.
  std::vector<Uses> Trace(spec::PredicateId predicate, const spec::Rule& rule);
  void TraceConstraint(const spec::Constraint& constraint, std::vector<Uses>& variables);
  void NoteArguments(const spec::Term& pattern, const std::vector<Uses>& variables, Uses result);
  void Add(Uses& uses, Uses more);

  const spec::Spec& spec_;
  std::vector<std::vector<Uses>> parameters_;
  // By predicate: what its callers do with its result.
  std::vector<Uses> results_;
  std::vector<std::vector<Uses>> arguments_;
  bool changed_ = true;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_NAME_FLOW_H_

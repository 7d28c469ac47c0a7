#ifndef REFSYNTH_ENGINE_SYNTHESIS_GRAMMAR_H_
#define REFSYNTH_ENGINE_SYNTHESIS_GRAMMAR_H_

#include <cstdint>
#include <string>
#include <vector>

#include "engine/graph/vocabulary.h"

namespace refsynth {

// The terms that may enter a hole: a pack's reference and qualifier constructors, names and empty
// lists. Immutable.
class Grammar {
 public:
  static constexpr uint32_t kImpossible = UINT32_MAX / 1024;

  enum class Role : uint8_t { kNone, kQualifier, kReference };
  struct Production {
    spec::ConstructorId constructor;
    const std::vector<spec::SortId>* arguments;
  };

  // Throws Error(kBadSpec) for a name that is no constructor of the spec.
  Grammar(const Vocabulary& vocabulary, const std::vector<std::string>& references,
          const std::vector<std::string>& qualifiers);

  const spec::Spec& spec() const { return spec_; }
  Role RoleOf(spec::ConstructorId constructor) const { return roles_[constructor]; }
  // In the order of the pack's lists.
  const std::vector<Production>& ProductionsOf(spec::SortId sort) const {
    return productions_[sort];
  }
  // The fewest names in a term of the sort, or kImpossible if there is no term.
  uint32_t FewestNames(spec::SortId sort) const { return fewest_names_[sort]; }

 private:
  void Add(const Vocabulary& vocabulary, const std::string& name, Role role);

  const spec::Spec& spec_;
  std::vector<Role> roles_;
  std::vector<std::vector<Production>> productions_;
  std::vector<uint32_t> fewest_names_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_GRAMMAR_H_

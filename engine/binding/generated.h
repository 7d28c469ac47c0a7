// Members that a tool makes from a declaration, such as a field's getter. They have no token: their
// uses are uses of that declaration, in the member's role.
#ifndef REFSYNTH_ENGINE_BINDING_GENERATED_H_
#define REFSYNTH_ENGINE_BINDING_GENERATED_H_

#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/binding/analysis.h"
#include "engine/binding/ledger.h"

namespace refsynth {

struct GeneratedMember {
  // The string that is its name, and the declaration that it is made from.
  TermId name = 0;
  Site origin;
};

// All those of a file, and those of one declaration.
std::vector<GeneratedMember> GeneratedIn(const Analysis& analysis, uint32_t file);
std::vector<GeneratedMember> GeneratedFrom(const Analysis& analysis, Span declaration);

// The word by which a lock remembers the role of a member, or of the member that a use reaches.
// Empty if there is none.
std::string RoleWord(const Analysis& analysis, TermId generated);
std::string RoleWordOf(const Analysis& analysis, TermId use);

// The name that a use must have to reach its target. Empty if there is no such declaration.
std::string WantedName(const Analysis& analysis, const OpenLock& lock);

// From the present name of each member that is generated from these declarations to the one that
// it would have after they are renamed. The workspace must not have been edited.
std::map<std::string, std::string> FindGeneratedRenamings(
    const Analysis& analysis, const std::map<Span, std::string>& new_names);

// The names of the generated members that come or go with these renames, and of what they are made
// from. A method's new name can keep a tool from generating another, for example.
std::set<std::string> FindComingAndGoing(const Analysis& analysis,
                                         const std::map<Span, std::string>& new_names);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_GENERATED_H_

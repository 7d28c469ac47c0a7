// Complete locks: all that a program's meaning depends on. LockAll makes them and UnlockAll keeps
// them. In between, an edit carries each lock along with its token, and changes nothing else in it
// but, to retarget a use, the target.
//
// Locks mention declarations by id: that of a DeclarationLock, or "lib:" and a library's symbol.
#ifndef REFSYNTH_ENGINE_REFACTOR_LOCKS_H_
#define REFSYNTH_ENGINE_REFACTOR_LOCKS_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/term/error.h"

namespace refsynth {

inline constexpr std::string_view kLibraryIdPrefix = "lib:";
// Ends the `receiver` of a Reference that is faulty, which has no field for that.
inline constexpr std::string_view kFaultySuffix = "_faulty";

// A declaration as it was when it was locked. Copies of it share the id.
struct DeclarationLock {
  Span token;
  std::string id;
  // Its name. If this is empty, nothing else is known of it either.
  std::string spelling;
  // The class that it was a member of. Any other home, such as a namespace, has a made-up id.
  std::string owner;
  // For a class: what it extended, and which inherited method overrode which other in it.
  std::vector<std::string> supertypes;
  std::vector<std::pair<std::string, std::string>> joins;
  // It had an error, which is therefore not new.
  bool faulty = false;
  // The platform finds it by its name, as it does a program's entry point.
  bool looked_up = false;
  // It should have given its name to its file, but did not.
  bool misfiled = false;

  friend bool operator==(const DeclarationLock&, const DeclarationLock&) = default;
};

// What a token meant when it was locked. One token may have several, of different kinds.
struct UseLock {
  enum class Kind : uint8_t {
    kReference,  // The token names the target.
    kOverride,   // The token declares something that overrides the target.
    kCall,       // The token calls the target without naming it, as `new A()` calls a constructor.
    kInstance,   // The token is the current object of the class that is the target, as `this` is.
  };
  enum class Dispatch : uint8_t {
    kNone,
    kVirtual,  // The object's class decides which override runs.
    kDirect,   // The target runs although it may be overridden, as in `super.m()`.
  };

  // Empty where a reference's syntax is erased.
  Span token;
  Kind kind = Kind::kReference;
  // Empty if it was unknown.
  std::string target;
  // The class whose current object the use went through, if its text names no other object.
  std::string instance;
  // The class in which a qualified name was looked up. For an unknown use, the class around it.
  std::string site;
  // A digest of the target's parameter types.
  std::string signature;
  Dispatch dispatch = Dispatch::kNone;
  // The spec's `receiver` and `manner` properties.
  std::string receiver;
  std::string manner;
  // For an unknown use: how many declarations had its name.
  uint32_t namesakes = 0;
  // It had an error, which is therefore not new.
  bool faulty = false;
  // It ended an import that was not needed, and which is therefore left alone.
  bool idle = false;

  friend bool operator==(const UseLock&, const UseLock&) = default;
};

// Each list is in the order of its tokens.
struct Locks {
  std::vector<DeclarationLock> declarations;
  std::vector<UseLock> uses;
};

// Calls visit(id) for each id in a lock, an empty one too.
template <typename Visit>
void ForEachId(DeclarationLock& lock, Visit visit) {
  visit(lock.id);
  visit(lock.owner);
  for (std::string& supertype : lock.supertypes) visit(supertype);
  for (auto& [method, other] : lock.joins) {
    visit(method);
    visit(other);
  }
}

template <typename Visit>
void ForEachId(UseLock& lock, Visit visit) {
  visit(lock.target);
  visit(lock.instance);
  visit(lock.site);
}

// The end of an id that LockAll made, which is the same for all ids of that run. Empty for any
// other id.
std::string_view RunOfId(std::string_view id);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_LOCKS_H_

#ifndef REFSYNTH_ENGINE_BINDING_LOCK_JUDGE_H_
#define REFSYNTH_ENGINE_BINDING_LOCK_JUDGE_H_

#include <optional>
#include <string>
#include <vector>

#include "engine/binding/hierarchy.h"
#include "engine/binding/hosts.h"
#include "engine/binding/relations.h"

namespace refsynth {

// What a new spelling of a use has to keep beside its target.
struct Demand {
  // The class whose object it must go through; unknown if there is none that would do.
  std::optional<Target> instance;
  std::optional<std::string> receiver;
  std::optional<std::string> manner;
  // An override would run in place of the target, were the call virtual.
  bool is_direct = false;
  // The members of the target's family, for a virtual call.
  std::vector<Target> stand_ins;

  bool IsMetBy(const Analysis& analysis, TermId token) const;
};

// Tells which locks one solution of the program breaks.
class LockJudge {
 public:
  enum class Fault : uint8_t {
    kNone,
    kTarget,    // It is bound elsewhere, or not at all.
    kInstance,  // It goes through another object.
    kManner,    // It differs in its receiver, its manner or its dispatch.
    kError,     // It is newly in error.
  };
  struct Broken {
    OpenLock* lock;
    Fault fault;
  };

  LockJudge(Ledger& ledger, Analysis& analysis, const Focus* focus);

  std::vector<Broken> FindBroken();
  Demand DemandOf(const OpenLock& lock);
  // What the token is bound to in the way that its lock is about, or 0.
  Identity ActualTarget(const OpenLock& lock) const;

  Ledger& ledger() { return ledger_; }
  Analysis& analysis() { return analysis_; }
  const Focus* focus() const { return focus_; }
  Hierarchy& hierarchy() { return hierarchy_; }
  Hosts& hosts() { return hosts_; }
  const Relations& relations();

 private:
  enum class Reach : uint8_t { kNo, kYes, kByNewType };

  Reach ReachOfReference(const OpenLock& lock, TermId token);
  Reach ReachOfCall(const OpenLock& lock, TermId token);
  bool MayStandIn(const OpenLock& lock, const Target& member);
  Fault FaultBesideTarget(const OpenLock& lock, TermId token);
  bool KeepsReceiver(const UseLock& lock) const;
  bool HasItsInstance(const OpenLock& lock, TermId token);
  bool HasBrokenQualifier(const OpenLock& lock, const std::vector<Span>& broken) const;

  Ledger& ledger_;
  Analysis& analysis_;
  const PropertyIds& properties_;
  const Focus* focus_;
  Hierarchy hierarchy_;
  Hosts hosts_;
  std::optional<Relations> relations_;
  std::optional<Relations> locked_relations_;
};

// The overrides that the locks tell of, among the declarations that are still there.
Relations LockedRelations(const Ledger& ledger);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_LOCK_JUDGE_H_

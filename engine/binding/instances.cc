#include "engine/binding/instances.h"

#include <algorithm>

namespace refsynth {
namespace {

class InstanceFinder {
 public:
  InstanceFinder(const OpenLock& lock, const Analysis& analysis, Hierarchy& hierarchy, Hosts& hosts)
      : lock_(lock),
        analysis_(analysis),
        properties_(analysis.properties()),
        hierarchy_(hierarchy),
        locked_(LockedInstance(lock)),
        around_(hosts.Around(lock.name)) {}

  TermId Run() {
    for (const TermId host : around_) {
      if (!hierarchy_.HasMoved(host)) continue;
      const std::string from = hierarchy_.OwnerThen(hierarchy_.IdOf(host));
      const TermId to = analysis_.NameIn(host, properties_.owner);
      if (to == 0 || !hierarchy_.AreRelated(from, hierarchy_.IdOf(to))) continue;
      if (from == locked_) return to;
      taken_.push_back(to);
    }
    const auto same =
        std::ranges::find(around_, locked_, [this](TermId host) { return hierarchy_.IdOf(host); });
    if (same == around_.end()) return OnlyRelative();
    if (IsTaken(*same)) return 0;
    const TermId new_home = NewHomeOfTarget();
    return new_home != 0 ? new_home : *same;
  }

 private:
  bool IsTaken(TermId host) const { return std::ranges::count(taken_, host) != 0; }

  // A method or class that moves between an inner and an outer class has to be reached through the
  // other object. It has no state, and the locks inside it keep the objects that it uses.
  TermId NewHomeOfTarget() {
    const bool is_call = lock_.locked->kind == UseLock::Kind::kCall;
    if (!is_call && (lock_.locked->kind != UseLock::Kind::kReference || !lock_.target.name))
      return 0;
    const Identity member = is_call
                                ? analysis_.NameIn(analysis_.TokenAt(lock_.name), properties_.site)
                                : analysis_.TokenAt(lock_.target.name.value_or(Span{}));
    if (!hierarchy_.HasMoved(member) || analysis_.Has(member, properties_.state) ||
        hierarchy_.OwnerThen(hierarchy_.IdOf(member)) != locked_) {
      return 0;
    }
    const TermId home = analysis_.NameIn(member, properties_.owner);
    const bool is_at_hand = std::ranges::count(around_, home) != 0 && !IsTaken(home);
    return is_at_hand && !hierarchy_.AreRelated(locked_, hierarchy_.IdOf(home)) ? home : 0;
  }

  // For code that left its class without a member around it, as an inlined body does.
  TermId OnlyRelative() {
    TermId found = 0;
    for (const TermId host : around_) {
      if (!analysis_.Has(host, properties_.is_class) || IsTaken(host) || WasInside(host) ||
          !hierarchy_.AreRelated(locked_, hierarchy_.IdOf(host))) {
        continue;
      }
      if (found != 0) return 0;
      found = host;
    }
    return found;
  }

  // Such a class had an object of its own beside the locked one. A local class may have had.
  bool WasInside(TermId host) const {
    if (!analysis_.Has(host, properties_.owner)) return true;
    Hierarchy::Ids seen;
    for (std::string id = hierarchy_.IdOf(host); !id.empty() && seen.insert(id).second;) {
      id = hierarchy_.OwnerThen(id);
    }
    return seen.contains(locked_);
  }

  const OpenLock& lock_;
  const Analysis& analysis_;
  const PropertyIds& properties_;
  Hierarchy& hierarchy_;
  const std::string& locked_;
  std::vector<TermId> around_;
  // The classes that stand for another than the locked one.
  std::vector<TermId> taken_;
};

}  // namespace

const std::string& LockedInstance(const OpenLock& lock) {
  return lock.locked->kind == UseLock::Kind::kInstance ? lock.locked->target
                                                       : lock.locked->instance;
}

TermId FindInstance(const OpenLock& lock, const Analysis& analysis, Hierarchy& hierarchy,
                    Hosts& hosts) {
  return InstanceFinder(lock, analysis, hierarchy, hosts).Run();
}

}  // namespace refsynth

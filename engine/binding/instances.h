#ifndef REFSYNTH_ENGINE_BINDING_INSTANCES_H_
#define REFSYNTH_ENGINE_BINDING_INSTANCES_H_

#include "engine/binding/hierarchy.h"
#include "engine/binding/hosts.h"

namespace refsynth {

// The id of the class whose current object the use went through. Empty if there was none.
const std::string& LockedInstance(const OpenLock& lock);

// The class around a use whose current object is that very object, or 0 if it is out of reach.
//
// That is the locked class itself, unless a member around the use has moved to a subclass or a
// superclass: it is still called on the same objects, so its new class stands for its old one.
TermId FindInstance(const OpenLock& lock, const Analysis& analysis, Hierarchy& hierarchy,
                    Hosts& hosts);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_INSTANCES_H_

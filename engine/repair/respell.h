#ifndef REFSYNTH_ENGINE_REPAIR_RESPELL_H_
#define REFSYNTH_ENGINE_REPAIR_RESPELL_H_

#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/repair/repair_site.h"

namespace refsynth {

struct BrokenLock {
  const OpenLock* lock;
  Demand demand;
  RepairSite site;
};

// Opens a hole for each lock, tries the text that is there and then the pack's respellings, and
// returns the edits of those that one of these mends. The holes must not contain one another.
Changes Respell(const Workspace& workspace, const std::vector<BrokenLock>& broken);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_RESPELL_H_

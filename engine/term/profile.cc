#include "engine/term/profile.h"

namespace refsynth {

PhaseTimer::PhaseTimer(Profile* profile, Phase phase)
    : profile_(profile), phase_(phase), outer_(profile == nullptr ? nullptr : profile->current) {
  SwitchTo(&phase_);
}

void PhaseTimer::SwitchTo(Phase* next) {
  if (profile_ == nullptr) return;
  const auto now = std::chrono::steady_clock::now();
  if (profile_->current != nullptr) {
    profile_->times[static_cast<size_t>(*profile_->current)] += now - profile_->since;
  }
  profile_->current = next;
  profile_->since = now;
}

}  // namespace refsynth

// The earlier programs of a GuardRequest, and the findings in them.
#ifndef REFSYNTH_SERVICE_CONVERT_VERSIONS_H_
#define REFSYNTH_SERVICE_CONVERT_VERSIONS_H_

#include "engine/refactor/guard.h"
#include "refsynth/v1/service.pb.h"
#include "service/convert/input.h"

namespace refsynth::service {

// Gives each file that is marked `same` what the later program's has, and makes all optional.
void CompleteEarlier(const Program& later, v1::Program& earlier, Budget& budget);

void WriteFinding(const Finding& finding, const Input& later, const Input& earlier,
                  v1::Finding& out);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_VERSIONS_H_

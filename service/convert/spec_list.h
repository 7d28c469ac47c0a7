#ifndef REFSYNTH_SERVICE_CONVERT_SPEC_LIST_H_
#define REFSYNTH_SERVICE_CONVERT_SPEC_LIST_H_

#include "refsynth/v1/service.pb.h"
#include "service/cache/spec_cache.h"

namespace refsynth::service {

v1::ListSpecsResponse ListSpecs(const SpecCache& specs);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_SPEC_LIST_H_

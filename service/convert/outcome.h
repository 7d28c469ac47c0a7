#ifndef REFSYNTH_SERVICE_CONVERT_OUTCOME_H_
#define REFSYNTH_SERVICE_CONVERT_OUTCOME_H_

#include <functional>

#include "service/convert/input.h"

namespace refsynth::service {

// Gives the part that is being filled, which may be another after each item that is added.
using OutcomePart = std::function<v1::Outcome&()>;
using ItemAdded = std::function<void(const google::protobuf::MessageLite&)>;

void WriteOutcome(const NotedOutcome& result, const Input& input, const Budget& budget,
                  const OutcomePart& part, const ItemAdded& added);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_OUTCOME_H_

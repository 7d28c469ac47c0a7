#ifndef REFSYNTH_ENGINE_REVIEW_ACCEPTANCE_H_
#define REFSYNTH_ENGINE_REVIEW_ACCEPTANCE_H_

#include "engine/program/workspace.h"

namespace refsynth {

// Whether the line on which the span starts says `refsynth: accept`, outside any string literal.
bool IsAccepted(const Workspace& workspace, Span span);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_ACCEPTANCE_H_

// Sums up what a program names and nothing declares.
#ifndef REFSYNTH_CLIENTS_CLI_OUTPUT_MISSING_H_
#define REFSYNTH_CLIENTS_CLI_OUTPUT_MISSING_H_

#include <vector>

#include "clients/cli/output/reporter.h"
#include "engine/refactor/program.h"

namespace refsynth::cli {

// Reports the diagnostics of a check. For people, once more than a few errors only say that
// something is missing, a line for each package takes their place.
void ReportWithMissing(const std::vector<Diagnostic>& diagnostics,
                       const std::vector<Missing>& missing, Reporter& reporter);

// Reports what --trust-missing made an edit assume.
void ReportTrusted(const std::vector<Missing>& trusted, Reporter& reporter);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_OUTPUT_MISSING_H_

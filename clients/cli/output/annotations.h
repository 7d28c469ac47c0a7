// Findings for a pull request. Each stands on the first line of its edit, since a pull request
// shows no lines that it has not touched.
#ifndef REFSYNTH_CLIENTS_CLI_OUTPUT_ANNOTATIONS_H_
#define REFSYNTH_CLIENTS_CLI_OUTPUT_ANNOTATIONS_H_

#include <string>
#include <vector>

#include "clients/cli/output/findings.h"

namespace refsynth::cli {

// A SARIF 2.1.0 log.
std::string AsSarif(const std::vector<PlacedFinding>& findings);
// A line for each, in the syntax of GitHub's workflow commands.
std::string AsWorkflowCommands(const std::vector<PlacedFinding>& findings);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_OUTPUT_ANNOTATIONS_H_

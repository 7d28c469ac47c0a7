#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_SPEC_CHOICE_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_SPEC_CHOICE_H_

#include <string>
#include <vector>

#include "clients/cli/commands/options.h"
#include "clients/cli/project/listing.h"
#include "clients/cli/rpc/client.h"

namespace refsynth::cli {

// Both throw Failure.

// `pinned_id` may end in "@DIGEST", which is the service's to check.
const SpecInfo& FindSpec(const std::string& pinned_id, const std::vector<SpecInfo>& specs);

// The ID of the spec that the files are meant for.
std::string GuessSpec(const Options& options, const std::vector<Listing>& listings,
                      const std::vector<SpecInfo>& specs);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_SPEC_CHOICE_H_

// Reaching a server. Both throw Failure.
#ifndef REFSYNTH_CLIENTS_CLI_RPC_DIAL_H_
#define REFSYNTH_CLIENTS_CLI_RPC_DIAL_H_

#include <grpcpp/channel.h>
#include <memory>
#include <string>

#include "clients/cli/commands/options.h"

namespace refsynth::cli {

std::shared_ptr<grpc::Channel> Dial(const Remote& remote);

// The first line that is neither blank nor a comment, so the server's own file will do.
std::string ReadToken(const std::string& path);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_RPC_DIAL_H_

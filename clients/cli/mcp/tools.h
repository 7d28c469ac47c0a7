#ifndef REFSYNTH_CLIENTS_CLI_MCP_TOOLS_H_
#define REFSYNTH_CLIENTS_CLI_MCP_TOOLS_H_

#include <atomic>
#include <string>

#include "clients/cli/commands/options.h"
#include "clients/cli/mcp/schemas.h"
#include "clients/cli/project/workspace.h"

namespace refsynth::cli {

// The tools for coding agents, on the program in the current folder. Each call reads the files
// anew, while the service keeps its compiled specs and libraries. One thread may call them at a
// time.
class Tools {
 public:
  explicit Tools(const Options& options) : base_(options), options_(options) {}

  // Readies the spec and the libraries. What goes wrong here shows in the first call.
  void WarmUp();
  // Gives a CallToolResult, also if the call fails.
  Json Call(const std::string& tool, const Json& arguments);
  // From any thread.
  void SetCancelled(bool is_cancelled);

 private:
  Json Run(const std::string& tool, const Json& arguments, Workspace& workspace);
  Json References(const Workspace& workspace);
  Json Guard(Workspace& workspace);
  Json Deliver(Workspace& workspace, Proposal proposal);

  const Options base_;
  // Those of the present call.
  Options options_;
  Client client_{options_};
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MCP_TOOLS_H_

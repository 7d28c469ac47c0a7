// What the tools tell agents about themselves.
#ifndef REFSYNTH_CLIENTS_CLI_MCP_SCHEMAS_H_
#define REFSYNTH_CLIENTS_CLI_MCP_SCHEMAS_H_

#include <nlohmann/json.hpp>
#include <string>

namespace refsynth::cli {

using Json = nlohmann::ordered_json;

// The entries of an answer to `tools/list`.
const Json& ListTools();
// Null if there is none of that name.
const Json* FindTool(const std::string& name);
// Throws Failure unless the arguments fit the tool's input schema.
void CheckArguments(const Json& tool, const Json& arguments);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MCP_SCHEMAS_H_

#include "clients/cli/mcp/schemas.h"

#include <algorithm>
#include <vector>

#include "clients/cli/failure.h"

namespace refsynth::cli {
namespace {

Json Parameter(const char* type, const char* description) {
  return {{"type", type}, {"description", description}};
}

Json ToolOf(const char* name, const char* description, Json parameters,
            const std::vector<std::string>& required) {
  const bool can_write = std::string_view(name) != "references";
  if (can_write) {
    parameters["write"] =
        Parameter("boolean", "Change the files. By default the diff is only returned.");
  }
  parameters["trust_missing"] = Parameter(
      "boolean", "Assume that classes which cannot be found declare none of the program's names.");
  return {{"name", name},
          {"description", description},
          {"inputSchema",
           {{"type", "object"},
            {"properties", std::move(parameters)},
            {"required", required},
            {"additionalProperties", false}}},
          {"annotations", {{"readOnlyHint", !can_write}, {"openWorldHint", false}}}};
}

Json MakeTools() {
  const Json symbol = Parameter(
      "string",
      "A package, class or member: shop, shop.Order, shop.Order.Line, shop.Order#total or "
      "shop.Order#add(int). For a local variable, its place as FILE:LINE:COLUMN.");
  const Json insist =
      Parameter("boolean", "Change a name that the platform looks up, such as main.");
  Json base = Parameter(
      "array", "The git commit to compare with, or the parents of a merge. By default HEAD.");
  base["items"] = {{"type", "string"}};
  return Json::array({
      ToolOf("rename",
             "Rename a declaration with all its uses and overrides, and repair whatever the new "
             "name would capture. Refuses, with the reason, if the meaning cannot be kept.",
             {{"symbol", symbol},
              {"to", Parameter("string", "The new name; for a package, its whole new name.")},
              {"recursive", Parameter("boolean", "A package takes its subpackages along.")},
              {"allow_looked_up", insist}},
             {"symbol", "to"}),
      ToolOf("move",
             "Move a class to a package or into a class, or a static member to a class, with its "
             "uses and imports. Refuses, with the reason, if the meaning cannot be kept.",
             {{"symbol", symbol},
              {"to", Parameter("string", "The symbol of the package or class to move it to.")},
              {"widen", Parameter("boolean", "Widen the access that the move needs.")},
              {"allow_looked_up", insist}},
             {"symbol", "to"}),
      ToolOf("references",
             "List the uses of a declaration, and of all that override it or that it overrides.",
             {{"symbol", symbol}}, {"symbol"}),
      ToolOf(
          "guard",
          "Compare the files with a git commit, and find the untouched names that the edits since "
          "then have made mean something else or nothing. Gives the repair. Call it after editing.",
          {{"base", base}}, {}),
  });
}

bool HasType(const Json& value, const Json& schema) {
  if (schema["type"] != "array") return schema["type"] == value.type_name();
  return value.is_array() && std::all_of(value.begin(), value.end(), [&](const Json& item) {
           return HasType(item, schema["items"]);
         });
}

}  // namespace

const Json& ListTools() {
  static const Json kTools = MakeTools();
  return kTools;
}

const Json* FindTool(const std::string& name) {
  for (const Json& tool : ListTools()) {
    if (tool["name"] == name) return &tool;
  }
  return nullptr;
}

void CheckArguments(const Json& tool, const Json& arguments) {
  if (!arguments.is_object()) throw BadInput("the arguments must be an object");
  const Json& properties = tool["inputSchema"]["properties"];
  for (const auto& [name, value] : arguments.items()) {
    if (!properties.contains(name)) throw BadInput("there is no argument `" + name + "`");
    if (!HasType(value, properties[name])) {
      throw BadInput("`" + name + "` must be of the type " +
                     properties[name]["type"].get<std::string>());
    }
  }
  for (const Json& name : tool["inputSchema"]["required"]) {
    if (!arguments.contains(name)) throw BadInput("`" + name.get<std::string>() + "` is missing");
  }
}

}  // namespace refsynth::cli

#include "engine/binding/hosts.h"

namespace refsynth {

std::vector<TermId> Hosts::Around(Span token) {
  const File& file = Survey(token.file);
  const Site site = analysis_.workspace().FindName(token).value_or(Site{});
  std::vector<TermId> names;
  for (uint32_t host = file.host_by_node[site.node]; host != 0; host = file.hosts[host].outer) {
    names.push_back(file.hosts[host].name);
  }
  return names;
}

TermId Hosts::ClassAround(Span token) {
  for (const TermId host : Around(token)) {
    if (analysis_.Has(host, analysis_.properties().is_class)) return host;
  }
  return 0;
}

const Hosts::File& Hosts::Survey(uint32_t file) {
  const auto [entry, is_new] = files_.try_emplace(file);
  auto& [hosts, host_by_node] = entry->second;
  if (!is_new) return entry->second;
  analysis_.workspace().budget().Poll();
  const Syntax& syntax = analysis_.workspace().syntax(file);
  hosts.resize(1);
  host_by_node.resize(syntax.tree().size());
  for (const NodeId name : syntax.names()) {
    const TermId token = analysis_.TermAt({file, name});
    const PropertyIds& properties = analysis_.properties();
    if (!analysis_.Has(token, properties.owner) && !analysis_.Has(token, properties.is_class)) {
      continue;
    }
    host_by_node[syntax.Parent(name).value_or(name)] = hosts.size();
    hosts.push_back({token, 0});
  }
  // Backwards, postorder visits a node before its children.
  for (NodeId node = syntax.tree().root(); node-- > 0;) {
    const uint32_t outer = host_by_node[syntax.Parent(node).value_or(node)];
    (host_by_node[node] == 0 ? host_by_node[node] : hosts[host_by_node[node]].outer) = outer;
  }
  return entry->second;
}

}  // namespace refsynth

// Terms and scope graphs as text for people.
#ifndef REFSYNTH_ENGINE_GRAPH_SHOW_H_
#define REFSYNTH_ENGINE_GRAPH_SHOW_H_

#include <string>

#include "engine/graph/scope_graph.h"

namespace refsynth {

class TermPrinter {
 public:
  TermPrinter(const Terms& terms, const ScopeGraph& graph, const spec::Spec& spec)
      : terms_(terms), graph_(graph), spec_(spec) {}

  // What lies deeper than `depth`, or far into a list, is shown as "...".
  std::string Show(TermId term, int depth = 4) const;
  // The whole graph in Graphviz's language, without the library.
  std::string Dot(const Budget& budget) const;

 private:
  void Append(TermId term, int depth, std::string& out) const;
  void AppendApply(TermId term, int depth, std::string& out) const;
  void AppendList(TermId list, int depth, std::string& out) const;
  void AppendScope(TermId scope, std::string& out) const;

  const Terms& terms_;
  const ScopeGraph& graph_;
  const spec::Spec& spec_;
  // Scopes are shown by their number in here.
  mutable std::vector<TermId> scopes_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_SHOW_H_

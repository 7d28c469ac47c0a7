#ifndef REFSYNTH_ENGINE_GRAPH_RESOLVER_H_
#define REFSYNTH_ENGINE_GRAPH_RESOLVER_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/graph/automaton.h"
#include "engine/graph/scope_graph.h"
#include "engine/graph/shortcuts.h"

namespace refsynth {

enum class Verdict : uint8_t { kYes, kNo, kWait };

// What a constraint waits for: a variable, or a label of a scope to be closed.
struct Blocker {
  static constexpr spec::LabelId kVariable = UINT32_MAX;

  TermId term = 0;
  spec::LabelId label = kVariable;

  bool is_edge() const { return label != kVariable; }
  friend bool operator==(const Blocker&, const Blocker&) = default;
};

// A query's lambdas. They may run queries of their own, and note their blockers when they wait.
class DataTests {
 public:
  virtual ~DataTests() = default;
  virtual Verdict Accepts(TermId datum) = 0;
  virtual Verdict Shadows(TermId nearer, TermId farther) = 0;
};

struct Lookup {
  const Automaton& automaton;
  std::optional<spec::LabelId> relation;
  TermId scope = 0;
  TermId key = 0;  // The key leaf that the filter demands, or 0.
  bool always_shadows = true;
  bool needs_paths = true;
  // One datum shadows another only if their leftmost leaves are equal.
  bool shadows_by_first_leaf = false;
};

struct Answer {
  TermId datum = 0;
  TermId scope = 0;
  TermId path = 0;  // Only if the lookup needs paths.
  uint32_t step = 0;
};

// Answers queries, on a stack of its own because paths grow with the program. Reentrant.
class Resolver {
 public:
  Resolver(Terms& terms, ScopeGraph& graph, const Vocabulary& vocabulary, Budget& budget)
      : terms_(terms),
        graph_(graph),
        budget_(budget),
        shortcuts_(terms, graph, vocabulary, budget) {}

  // Appends the answers, nearer and earlier first. Returns false, with none appended, if the query
  // has to wait.
  bool Resolve(const Lookup& lookup, DataTests& tests, std::vector<Answer>& answers,
               std::vector<Blocker>& blockers);

 private:
  class Walk;

  // A scope on the current path.
  struct Frame {
    TermId scope;
    const Automaton::State* state;
    uint32_t step;
    uint32_t first_answer;
    uint32_t first_step_answer;
    // targets_[next_target..] are those of the current step that remain.
    uint32_t first_target;
    uint32_t next_target;
    uint32_t outer_visit;
    TermId path;
  };

  Terms& terms_;
  ScopeGraph& graph_;
  Budget& budget_;
  Shortcuts shortcuts_;
  std::vector<Frame> frames_;
  std::vector<TermId> targets_;
  uint32_t depth_ = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_RESOLVER_H_

#ifndef REFSYNTH_ENGINE_GRAPH_AUTOMATON_H_
#define REFSYNTH_ENGINE_GRAPH_AUTOMATON_H_

#include <cstdint>
#include <vector>

#include "engine/spec/spec.h"

namespace refsynth {

// A query's regex as a DFA, with the label order worked out for each state. State 0 is the start.
struct Automaton {
  struct Step {
    spec::LabelId label = 0;  // spec::kEndOfPath takes the scope's data.
    uint32_t next = 0;
    // The earlier steps of this state whose answers shadow those of this one.
    std::vector<uint32_t> nearer;
  };
  struct State {
    // Only steps after which the regex can still accept. Nearer steps come first; among unordered
    // ones the end of the path does, then labels by id.
    std::vector<Step> steps;
  };
  std::vector<State> states;
};

// Throws Error(kBadSpec), naming the query's place, if the DFA is absurdly large.
Automaton BuildAutomaton(const spec::Spec& spec, const spec::Query& query);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_AUTOMATON_H_

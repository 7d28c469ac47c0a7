refsynth_test(automaton_test refsynth::engine)

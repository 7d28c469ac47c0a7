refsynth_test(term_test refsynth::engine)

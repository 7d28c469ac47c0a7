refsynth_test(spec_test refsynth::engine)

refsynth_test(encoding_test refsynth::engine)

refsynth_grammar(python)

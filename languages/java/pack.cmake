refsynth_grammar(java)
find_library(ZIP_LIBRARY zip REQUIRED)
target_link_libraries(refsynth_languages PRIVATE ${ZIP_LIBRARY})

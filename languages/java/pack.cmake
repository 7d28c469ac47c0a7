target_link_libraries(refsynth_languages PRIVATE z)

find_library(PUGIXML_LIBRARY NAMES libpugixml.a pugixml REQUIRED)
target_link_libraries(refsynth_languages PRIVATE ${PUGIXML_LIBRARY})
# Statically, so that the installed command needs no further package.
find_library(YAML_CPP_LIBRARY NAMES libyaml-cpp.a yaml-cpp REQUIRED)
target_link_libraries(refsynth_languages PRIVATE ${YAML_CPP_LIBRARY})

target_link_libraries(refsynth_languages PRIVATE z)

find_library(PUGIXML_LIBRARY NAMES libpugixml.a pugixml REQUIRED)
target_link_libraries(refsynth_languages PRIVATE ${PUGIXML_LIBRARY})

# Every folder here that has a pack.textproto is a built-in pack. Its .cc files are compiled, and
# its manifest and .stx files embedded. An optional pack.cmake in the folder may call
# refsynth_grammar() and add link libraries to refsynth_languages.

include(common/grammars.cmake)
find_library(TREE_SITTER_LIBRARY tree-sitter REQUIRED)

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cc)
add_library(refsynth_languages STATIC ${common_sources})
target_link_libraries(refsynth_languages PUBLIC refsynth_engine PRIVATE ${TREE_SITTER_LIBRARY})
refsynth_strict(refsynth_languages)

file(GLOB manifests CONFIGURE_DEPENDS */pack.textproto)
set(embedded_files "")
foreach(manifest ${manifests})
  get_filename_component(folder ${manifest} DIRECTORY)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  file(GLOB_RECURSE rules CONFIGURE_DEPENDS ${folder}/*.stx)
  target_sources(refsynth_languages PRIVATE ${sources})
  list(APPEND embedded_files ${manifest} ${rules})
  include(${folder}/pack.cmake OPTIONAL)
endforeach()

set(generated ${CMAKE_CURRENT_BINARY_DIR}/builtin_packs.cc)
add_custom_command(
  OUTPUT ${generated}
  COMMAND ${CMAKE_COMMAND} -DROOT=${CMAKE_CURRENT_SOURCE_DIR} "-DFILES=${embedded_files}"
          -DOUTPUT=${generated} -P ${CMAKE_CURRENT_SOURCE_DIR}/common/embed.cmake
  DEPENDS ${embedded_files} common/embed.cmake
  COMMENT "Embedding the built-in packs"
  VERBATIM)
target_sources(refsynth_languages PRIVATE ${generated})
set_source_files_properties(${generated} PROPERTIES COMPILE_OPTIONS -O0)

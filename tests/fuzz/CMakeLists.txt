# libFuzzer targets for the parsers; README.md here has the commands.
option(REFSYNTH_FUZZ "Build the libFuzzer targets, which needs clang" OFF)
if(NOT REFSYNTH_FUZZ)
  return()
endif()
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  message(FATAL_ERROR "REFSYNTH_FUZZ needs clang: set CMAKE_CXX_COMPILER=clang++")
endif()

add_custom_target(fuzzers)

# refsynth_fuzzer(NAME SEEDS PATTERN... SOURCES PATTERN...): a program from NAME.cc and its own
# instrumented copy of these sources, and a test that runs it briefly.
function(refsynth_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SEEDS;SOURCES")
  list(TRANSFORM arg_SOURCES PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB sources CONFIGURE_DEPENDS ${arg_SOURCES})
  add_executable(${name} ${name}.cc ${sources})
  add_dependencies(fuzzers ${name})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set(sanitize -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(${name} PRIVATE -gline-tables-only ${sanitize})
  target_compile_definitions(${name} PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(${name} PRIVATE ${sanitize})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE absl::flat_hash_map absl::strings z)
  refsynth_strict(${name})

  list(TRANSFORM arg_SEEDS PREPEND ${PROJECT_SOURCE_DIR}/ REGEX "^[^/]")
  file(GLOB_RECURSE seeds CONFIGURE_DEPENDS ${arg_SEEDS})
  list(JOIN seeds "," seeds)
  file(WRITE ${PROJECT_BINARY_DIR}/${name}.seeds "${seeds}")
  add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
    COMMAND ${name} -seed_inputs=@${name}.seeds -seed=1 -runs=1000 -max_len=4096)
endfunction()

set(tree_sources engine/term/budget.cc engine/term/symbols.cc engine/term/tree.cc)
refsynth_fuzzer(aterm_fuzzer SEEDS tests/fuzz/*.aterm SOURCES engine/term/aterm.cc ${tree_sources})
refsynth_fuzzer(stx_fuzzer SEEDS languages/*.stx tests/*.stx
  SOURCES engine/spec/*.cc engine/graph/automaton.cc engine/text/line_index.cc)
refsynth_fuzzer(java_fuzzer SEEDS tests/fuzz/*.java tests/release/*.java
  SOURCES languages/java/source/*.cc languages/common/characters.cc languages/common/syntax_error.cc
          ${tree_sources})

# The seeds of the Java library's readers are binary, so they are made here.
find_package(Java REQUIRED COMPONENTS Development)
set(kit ${PROJECT_SOURCE_DIR}/tests/languages/class_path)
set(made ${CMAKE_CURRENT_BINARY_DIR}/seeds)
execute_process(COMMAND_ERROR_IS_FATAL ANY
  COMMAND ${Java_JAVAC_EXECUTABLE} -d ${made}/classes ${kit}/module-info.java ${kit}/kit/Box.java)
execute_process(COMMAND_ERROR_IS_FATAL ANY
  COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/make_library_seeds.py ${made})

set(library languages/java/library)
set(file_sources ${library}/compression.cc ${library}/input_file.cc)
set(text_sources languages/java/source/unescaped.cc languages/common/characters.cc
                 languages/common/syntax_error.cc ${tree_sources})
set(class_sources ${library}/api.cc ${library}/class_file.cc ${library}/class_source.cc
                  ${text_sources})
refsynth_fuzzer(class_file_fuzzer SEEDS ${made}/*.class
  SOURCES ${class_sources} ${library}/signature.cc)
refsynth_fuzzer(archive_fuzzer SEEDS ${made}/*.jar
  SOURCES ${class_sources} ${file_sources} ${library}/archive.cc ${library}/class_path_entry.cc
          ${library}/manifest.cc)
refsynth_fuzzer(image_fuzzer SEEDS ${made}/modules SOURCES ${file_sources} ${library}/image.cc)
refsynth_fuzzer(api_fuzzer SEEDS ${made}/*.api tests/release/*.api
  SOURCES ${library}/*.cc engine/graph/library.cc ${text_sources})

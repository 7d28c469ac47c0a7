# Builds everything under the sanitizers that REFSYNTH_SANITIZERS lists, for little compile time.

# Warnings are the plain build's business; instrumented code draws false ones.
set(flags " -fsanitize=${REFSYNTH_SANITIZERS} -fno-sanitize-recover=all -g1 -w")
string(APPEND CMAKE_C_FLAGS ${flags})
string(APPEND CMAKE_CXX_FLAGS ${flags})
add_compile_definitions(_GLIBCXX_ASSERTIONS)
if(REFSYNTH_SANITIZERS MATCHES address)
  # As a shared library next to ASan, GCC's UBSan ignores the option log_path.
  add_link_options("$<$<CXX_COMPILER_ID:GNU>:-static-libasan;-static-libubsan>")
  # The many tests of this build spend their time in the engine, so that alone is optimized.
  cmake_language(DEFER CALL target_compile_options refsynth_engine PRIVATE -Og)
endif()

# Headers take most of the compile time, so a target's sources in one folder become one unit.
function(refsynth_unite_folders directory)
  get_property(targets DIRECTORY ${directory} PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    get_property(sources TARGET ${target} PROPERTY SOURCES)
    list(FILTER sources INCLUDE REGEX "^/.*\\.cc$")
    # The sources that protoc generates clash with each other.
    list(FILTER sources EXCLUDE REGEX "\\.pb\\.cc$")
    foreach(source ${sources})
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_property(SOURCE ${source} TARGET_DIRECTORY ${target} PROPERTY UNITY_GROUP ${group})
    endforeach()
    # Some targets are a single unit already.
    get_property(batch TARGET ${target} PROPERTY UNITY_BUILD_BATCH_SIZE)
    if(sources AND NOT batch EQUAL 0)
      set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    endif()
  endforeach()
  get_property(children DIRECTORY ${directory} PROPERTY SUBDIRECTORIES)
  foreach(child ${children})
    refsynth_unite_folders(${child})
  endforeach()
endfunction()
cmake_language(DEFER CALL refsynth_unite_folders ${PROJECT_SOURCE_DIR})

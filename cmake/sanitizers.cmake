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

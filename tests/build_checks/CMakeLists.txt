# Any build that has tests first checks that no two files define the same type.
find_program(CTAGS NAMES ctags-universal ctags REQUIRED)
set(script ${PROJECT_SOURCE_DIR}/cmake/unique_types.cmake)

set(patterns clients engine languages service tests)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
list(TRANSFORM patterns APPEND /*.h OUTPUT_VARIABLE header_patterns)
list(TRANSFORM patterns APPEND /*.cc)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns} ${header_patterns})

add_custom_command(OUTPUT unique_types.stamp
  COMMAND ${CMAKE_COMMAND} -DCTAGS=${CTAGS} "-DSOURCES=${sources}" -P ${script}
  COMMAND ${CMAKE_COMMAND} -E touch unique_types.stamp
  DEPENDS ${sources} ${script}
  COMMENT "Checking that no type is defined twice"
  VERBATIM)
add_custom_target(unique_types DEPENDS unique_types.stamp)
add_dependencies(refsynth_engine unique_types)

add_test(NAME unique_types_check COMMAND /usr/bin/python3 -B -m pytest -q -p no:cacheprovider
  ${CMAKE_CURRENT_SOURCE_DIR}/test_unique_types.py)
set_tests_properties(unique_types_check PROPERTIES ENVIRONMENT CTAGS=${CTAGS})

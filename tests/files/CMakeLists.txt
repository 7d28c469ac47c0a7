add_test(NAME file_tests COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.py)
add_test(NAME file_test_runner COMMAND /usr/bin/python3 -B -m pytest -q -p no:cacheprovider
  ${CMAKE_CURRENT_SOURCE_DIR}/test_runner.py)
set_tests_properties(file_tests file_test_runner PROPERTIES
  ENVIRONMENT REFSYNTH_BUILD=${PROJECT_BINARY_DIR})

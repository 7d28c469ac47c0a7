add_test(NAME conformance COMMAND /usr/bin/python3 -B -m pytest -q -p no:cacheprovider
                                  ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(conformance PROPERTIES ENVIRONMENT REFSYNTH_BUILD=${PROJECT_BINARY_DIR})

add_test(NAME conformance_edits COMMAND ${PROJECT_SOURCE_DIR}/scripts/conformance edits --count 400
                                        --binary ${PROJECT_BINARY_DIR}/bin/refsynth)
add_test(NAME conformance_guard COMMAND ${PROJECT_SOURCE_DIR}/scripts/conformance edits --guard
                                        --count 240 --binary ${PROJECT_BINARY_DIR}/bin/refsynth)

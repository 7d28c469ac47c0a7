foreach(topic commands programs)
  add_test(NAME release_${topic} COMMAND /usr/bin/python3 -B -m pytest -q -p no:cacheprovider
    ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py)
  set_property(TEST release_${topic} PROPERTY ENVIRONMENT REFSYNTH_BUILD=${PROJECT_BINARY_DIR})
endforeach()

# The programs use the client as pip installs it, and the engine with this build's sanitizers.
set_property(TEST release_programs PROPERTY FIXTURES_REQUIRED python_client)
set_property(TEST release_programs APPEND PROPERTY ENVIRONMENT
  PYTHONPATH=${PROJECT_BINARY_DIR}/tests/service/process/site "CXXFLAGS=${CMAKE_CXX_FLAGS}")

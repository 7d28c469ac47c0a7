# Tests of real server processes, through the Python client as pip installs it.
set(python /usr/bin/python3)
set(site ${CMAKE_CURRENT_BINARY_DIR}/site)

add_test(NAME python_client_installs
  COMMAND ${python} -m pip install --quiet --no-index --no-deps --no-build-isolation --upgrade
    --target ${site} ${PROJECT_SOURCE_DIR}/clients/python)
set_tests_properties(python_client_installs PROPERTIES FIXTURES_SETUP python_client)

add_library(kill_at_step MODULE kill_at_step.cc)

set(environment KILLER=$<TARGET_FILE:kill_at_step> PYTHONPATH=${site} PYTHONDONTWRITEBYTECODE=1 REFSYNTH=$<TARGET_FILE:refsynth>
  GRPC_VERBOSITY=NONE NODE_PATH=${PROJECT_BINARY_DIR}/tools/node_modules)
foreach(topic client deploy examples fairness install lifecycle limits migrations replicas security
    soak writes)
  add_test(NAME service_${topic}
    COMMAND ${python} -m pytest -q --capture=no --tb=short -p no:cacheprovider
      ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py)
  set_tests_properties(service_${topic} PROPERTIES
    FIXTURES_REQUIRED python_client ENVIRONMENT "${environment}" TIMEOUT 900)
endforeach()

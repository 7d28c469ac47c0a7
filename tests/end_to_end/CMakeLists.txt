# Each test_*.py drives the built command as a user would.
file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module ${modules})
  get_filename_component(name ${module} NAME_WE)
  string(REPLACE test_ end_to_end_ name ${name})
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B -m pytest -q -p no:cacheprovider ${module})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT REFSYNTH_BUILD=${PROJECT_BINARY_DIR})
endforeach()

# The test damages these, which the JDK's own tools make.
find_package(Java REQUIRED COMPONENTS Development)
set(sources ${CMAKE_CURRENT_SOURCE_DIR}/module-info.java ${CMAKE_CURRENT_SOURCE_DIR}/kit/Box.java)
add_custom_command(OUTPUT kit.jar
  COMMAND ${Java_JAVAC_EXECUTABLE} -d classes ${sources}
  COMMAND ${Java_JAR_EXECUTABLE} -cMf kit.jar -C classes kit
  DEPENDS ${sources}
  COMMENT "Compiling a Java library for the tests")

refsynth_test(class_path_test refsynth_language_test_support)
target_sources(class_path_test PRIVATE kit.jar)
target_compile_definitions(class_path_test PRIVATE KIT_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")

find_package(GTest REQUIRED)

# Each folder with a CMakeLists.txt is one test program.
if(REFSYNTH_ENGINE_ONLY)
  file(GLOB lists CONFIGURE_DEPENDS engine/*/CMakeLists.txt fuzz/CMakeLists.txt)
else()
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt */*/CMakeLists.txt)
endif()
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()

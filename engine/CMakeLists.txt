file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(refsynth_engine STATIC ${sources})
add_library(refsynth::engine ALIAS refsynth_engine)

# The solver's inner loop spans three folders. As one unit, it can be inlined.
file(GLOB inner_loop term/*.cc graph/*.cc solver/*.cc)
set_source_files_properties(${inner_loop} PROPERTIES UNITY_GROUP solver)
set_target_properties(refsynth_engine PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

target_include_directories(refsynth_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(refsynth_engine PUBLIC cxx_std_20)
target_link_libraries(refsynth_engine PUBLIC Threads::Threads absl::flat_hash_map
  absl::flat_hash_set absl::inlined_vector absl::strings)
refsynth_strict(refsynth_engine)

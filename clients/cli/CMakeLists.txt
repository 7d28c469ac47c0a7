# What needs no service stands apart, so that its tests build quickly.
set(text_sources change.cc console.cc diff.cc files.cc json_lines.cc lines.cc marker_syntax.cc
  markers.cc renamings.cc write.cc)
add_library(refsynth_cli_text STATIC ${text_sources})
target_link_libraries(refsynth_cli_text PUBLIC refsynth_engine PRIVATE absl::cleanup)
refsynth_strict(refsynth_cli_text)

find_package(CLI11 REQUIRED)
add_executable(refsynth client.cc edit_commands.cc main.cc messages.cc options.cc query_commands.cc
  reporter.cc spec_commands.cc workspace.cc)
target_link_libraries(refsynth PRIVATE refsynth_cli_text refsynth_service CLI11::CLI11)
target_compile_definitions(refsynth PRIVATE REFSYNTH_VERSION="${PROJECT_VERSION}")
refsynth_strict(refsynth)

add_custom_command(TARGET refsynth POST_BUILD
  COMMAND refsynth completion bash > ${CMAKE_CURRENT_BINARY_DIR}/completion.bash
  BYPRODUCTS completion.bash)

# What needs no service stands apart, so that its tests build quickly.
file(GLOB text_sources CONFIGURE_DEPENDS files/*.cc markers/*.cc output/*.cc commands/renamings.cc)
list(FILTER text_sources EXCLUDE REGEX "/(annotations|findings|missing|reporter).cc$")
add_library(refsynth_cli_text STATIC ${text_sources})
target_link_libraries(refsynth_cli_text PUBLIC refsynth_engine PRIVATE refsynth_digest absl::cleanup
  absl::strings)
refsynth_strict(refsynth_cli_text)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(REMOVE_ITEM sources ${text_sources})
add_executable(refsynth ${sources})
target_link_libraries(refsynth PRIVATE refsynth_cli_text refsynth_service CLI11::CLI11
  nlohmann_json::nlohmann_json absl::str_format OpenSSL::Crypto)
target_compile_definitions(refsynth PRIVATE REFSYNTH_VERSION="${PROJECT_VERSION}")
refsynth_strict(refsynth)

add_custom_command(TARGET refsynth POST_BUILD
  COMMAND refsynth completion bash > ${CMAKE_CURRENT_BINARY_DIR}/completion.bash
  BYPRODUCTS completion.bash)

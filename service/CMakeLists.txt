find_package(OpenSSL REQUIRED)
find_package(Protobuf REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_library(GRPC_REFLECTION_LIBRARY grpc++_reflection REQUIRED)

add_library(refsynth_digest STATIC packs/digest.cc)
target_include_directories(refsynth_digest PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(refsynth_digest PRIVATE OpenSSL::Crypto absl::strings)
refsynth_strict(refsynth_digest)

file(GLOB sources CONFIGURE_DEPENDS packs/*.cc)
list(FILTER sources EXCLUDE REGEX /digest.cc$)
add_library(refsynth_packs STATIC ${sources})
target_link_libraries(refsynth_packs PUBLIC refsynth_engine refsynth_languages refsynth_digest
  PRIVATE refsynth_pack_proto)
refsynth_strict(refsynth_packs)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX /service/packs/)
add_library(refsynth_service STATIC ${sources})
target_link_libraries(refsynth_service PUBLIC refsynth_packs refsynth_proto
  PRIVATE ${GRPC_REFLECTION_LIBRARY} prometheus-cpp::pull OpenSSL::SSL absl::cleanup absl::status
    absl::str_format absl::time)
target_compile_definitions(refsynth_service PRIVATE REFSYNTH_VERSION="${PROJECT_VERSION}")
# Most of these files spend their compile time on the same gRPC and protobuf headers.
set_target_properties(refsynth_service PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
refsynth_strict(refsynth_service)

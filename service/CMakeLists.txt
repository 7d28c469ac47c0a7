find_package(OpenSSL REQUIRED)
find_package(Protobuf REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS packs/*.cc)
add_library(refsynth_packs STATIC ${sources})
target_link_libraries(refsynth_packs PUBLIC refsynth_engine refsynth_languages
  PRIVATE refsynth_pack_proto OpenSSL::Crypto)
refsynth_strict(refsynth_packs)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(refsynth_service STATIC ${sources})
target_link_libraries(refsynth_service PUBLIC refsynth_packs refsynth_proto)
refsynth_strict(refsynth_service)

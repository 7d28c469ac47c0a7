find_package(Protobuf REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GRPC REQUIRED IMPORTED_TARGET GLOBAL grpc++)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

set(folder ${CMAKE_CURRENT_SOURCE_DIR}/refsynth/v1)
set(out ${CMAKE_CURRENT_BINARY_DIR}/refsynth/v1)
set(protos ${folder}/pack.proto ${folder}/program.proto ${folder}/service.proto)
set(generated)
foreach(stem pack.pb program.pb service.pb service.grpc.pb)
  list(APPEND generated ${out}/${stem}.h ${out}/${stem}.cc)
endforeach()
add_custom_command(
  OUTPUT ${generated}
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
    ${protos}
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
    --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} ${folder}/service.proto
  DEPENDS ${protos}
  COMMENT "Generating the API's C++ sources")
add_custom_target(refsynth_proto_sources DEPENDS ${generated})

# The manifest's schema stands apart, so that loading a pack needs no gRPC.
add_library(refsynth_pack_proto STATIC ${out}/pack.pb.cc)
add_library(refsynth_proto STATIC ${out}/program.pb.cc ${out}/service.pb.cc
  ${out}/service.grpc.pb.cc)
foreach(target refsynth_pack_proto refsynth_proto)
  add_dependencies(${target} refsynth_proto_sources)
  target_include_directories(${target} SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${target} PUBLIC protobuf::libprotobuf)
endforeach()
target_link_libraries(refsynth_proto PUBLIC PkgConfig::GRPC)

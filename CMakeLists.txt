cmake_minimum_required(VERSION 3.25)
project(refsynth VERSION 0.1.0 LANGUAGES C CXX)

option(REFSYNTH_ENGINE_ONLY "Build the engine and its tests, without languages or gRPC" OFF)
option(REFSYNTH_STATIC_RPC "Link gRPC, its libraries and OpenSSL statically, to start quickly" ON)
option(REFSYNTH_TESTS "Build the tests" ON)

include(cmake/settings.cmake)

add_subdirectory(engine)
if(NOT REFSYNTH_ENGINE_ONLY)
  # Found here, so that every folder shares the same targets.
  find_package(OpenSSL REQUIRED)
  find_package(Protobuf REQUIRED)
  add_subdirectory(proto)
  if(REFSYNTH_STATIC_RPC)
    include(cmake/static_rpc.cmake)
  endif()
  add_subdirectory(languages)
  add_subdirectory(service)
  add_subdirectory(clients/cli)
endif()
if(REFSYNTH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/install.cmake)

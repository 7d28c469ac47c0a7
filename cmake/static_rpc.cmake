# Makes gRPC, protobuf, abseil and OpenSSL link statically. As shared libraries they take some 15 ms
# to load, which is more than all the rest of a small rename.
#
# The targets themselves are changed, because a program must not mix the two forms.

get_target_property(absl_strings absl::strings LOCATION)
get_filename_component(library_folder ${absl_strings} DIRECTORY)

set(grpc_archives grpc++ grpc gpr upb address_sorting re2 cares)
list(TRANSFORM grpc_archives REPLACE ".+" "${library_folder}/lib\\0.a")
file(GLOB absl_archives ${library_folder}/libabsl_*.a)
set(other_archives protobuf absl_base ssl crypto)
list(TRANSFORM other_archives REPLACE ".+" "${library_folder}/lib\\0.a")
foreach(archive ${grpc_archives} ${other_archives})
  if(NOT EXISTS ${archive})
    message(STATUS "Linking gRPC dynamically, because there is no ${archive}")
    return()
  endif()
endforeach()
set(GRPC_REFLECTION_LIBRARY ${library_folder}/libgrpc++_reflection.a)

function(refsynth_use_archive target archive)
  get_target_property(configurations ${target} IMPORTED_CONFIGURATIONS)
  set_target_properties(${target} PROPERTIES IMPORTED_LOCATION ${archive})
  foreach(configuration ${configurations})
    set_target_properties(${target} PROPERTIES IMPORTED_LOCATION_${configuration} ${archive})
  endforeach()
endfunction()

refsynth_use_archive(OpenSSL::Crypto ${library_folder}/libcrypto.a)
refsynth_use_archive(OpenSSL::SSL ${library_folder}/libssl.a)
refsynth_use_archive(protobuf::libprotobuf ${library_folder}/libprotobuf.a)
foreach(archive ${absl_archives})
  string(REGEX REPLACE ".*/libabsl_(.*)\\.a" "absl::\\1" target ${archive})
  if(TARGET ${target})
    refsynth_use_archive(${target} ${archive})
  endif()
endforeach()

# One string, so that CMake keeps the group together; the archives need each other in circles.
list(JOIN grpc_archives "," grpc_group)
list(JOIN absl_archives "," absl_group)
set_target_properties(PkgConfig::GRPC PROPERTIES INTERFACE_LINK_LIBRARIES
  "-Wl,--start-group,${grpc_group},${absl_group},--end-group;protobuf::libprotobuf;OpenSSL::SSL;z")

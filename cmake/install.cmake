# `cmake --install` and the Debian package.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# find_package(refsynth) gives refsynth::engine.
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/refsynth)
set_target_properties(refsynth_engine PROPERTIES EXPORT_NAME engine)
install(TARGETS refsynth_engine EXPORT refsynth-targets
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/refsynth)
# A header on this list is promised to later releases, with its path. It may include only others of
# the list.
set(public_headers
  graph/library.h
  refactor/check.h refactor/edits.h refactor/encoding.h refactor/front_end.h refactor/guard.h
  refactor/language.h refactor/locks.h refactor/migrate.h refactor/move.h refactor/program.h
  refactor/references.h refactor/rename.h refactor/synthesize.h refactor/unlock.h
  spec/compile.h spec/spec.h
  term/aterm.h term/budget.h term/error.h term/symbols.h term/tree.h)
foreach(header ${public_headers})
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES engine/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/refsynth/engine/${folder})
endforeach()
install(EXPORT refsynth-targets NAMESPACE refsynth:: DESTINATION ${config_folder})
write_basic_package_version_file(refsynth-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/refsynth-config.cmake ${PROJECT_BINARY_DIR}/refsynth-config-version.cmake
  DESTINATION ${config_folder})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(NOT TARGET refsynth)
  return()
endif()

install(TARGETS refsynth)
install(FILES ${PROJECT_BINARY_DIR}/clients/cli/completion.bash RENAME refsynth
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY proto DESTINATION ${CMAKE_INSTALL_DATADIR}/refsynth
  FILES_MATCHING PATTERN *.proto)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The refsynth project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "keeps references bound while tools edit code")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Locks references to their declarations, and after any edit synthesizes syntax
that keeps those bindings. Holds the command, its gRPC service, and the engine
as a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openjdk-17-jdk-headless)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libabsl-dev")
include(CPack)

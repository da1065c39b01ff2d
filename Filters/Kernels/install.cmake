# libmeshless, its headers, and the files by which CMake and pkg-config find it in any prefix.
install(TARGETS meshless EXPORT Meshless)
install(DIRECTORY include/meshless TYPE INCLUDE)
export(EXPORT Meshless NAMESPACE Meshless::
  FILE ${PROJECT_BINARY_DIR}/${MESHLESS_CMAKE_DESTINATION}/MeshlessKernels-targets.cmake)
install(EXPORT Meshless NAMESPACE Meshless:: FILE MeshlessKernels-targets.cmake
  DESTINATION ${MESHLESS_CMAKE_DESTINATION})

include(CMakePackageConfigHelpers)
write_basic_package_version_file(MeshlessConfigVersion.cmake VERSION ${MESHLESS_VERSION}
  COMPATIBILITY AnyNewerVersion)
install(FILES MeshlessConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/MeshlessConfigVersion.cmake
  DESTINATION ${MESHLESS_CMAKE_DESTINATION})

file(RELATIVE_PATH way_to_prefix /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
string(REGEX REPLACE "/$" "" way_to_prefix ${way_to_prefix})
configure_file(meshless.pc.in meshless.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/meshless.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

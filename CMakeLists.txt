cmake_minimum_required(VERSION 3.18)
project(Meshless LANGUAGES C CXX)
include(Filters/Kernels/settings.cmake)

option(MESHLESS_BUILD_PLUGIN "Build the VTK classes and the ParaView plugin" ON)
option(MESHLESS_BUILD_TESTS "Build the tests, which need cmocka and pytest" OFF)
option(MESHLESS_BUILD_FUZZERS "Build the libFuzzer targets instead of the tests; needs Clang" OFF)
if(MESHLESS_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})
add_subdirectory(Filters/Kernels)
add_subdirectory(Readers/Parsers)

if(MESHLESS_BUILD_PLUGIN)
  set(CMAKE_CXX_STANDARD 17)
  set(BUILD_SHARED_LIBS ON)
  # Without components, ParaView asks for the headers of everything that it uses.
  find_package(ParaView 5.11 REQUIRED COMPONENTS RemotingCore RemotingServerManager)
  paraview_plugin_scan(
    PLUGIN_FILES ${CMAKE_CURRENT_SOURCE_DIR}/paraview.plugin
    PROVIDES_PLUGINS plugins
    ENABLE_BY_DEFAULT ON
    HIDE_PLUGINS_FROM_CACHE ON)
  # paraview_plugin_build adds the folder of this file, which cannot be the top one.
  set_property(GLOBAL PROPERTY _paraview_plugin_Meshless_file
    ${CMAKE_CURRENT_SOURCE_DIR}/Plugin/paraview.plugin)
  paraview_plugin_build(PLUGINS ${plugins} INSTALL_HEADERS OFF)
endif()

if(MESHLESS_BUILD_TESTS OR MESHLESS_BUILD_FUZZERS)
  enable_testing()
  add_subdirectory(Testing)
endif()

# libmeshless. This folder also builds on its own, without VTK.
cmake_minimum_required(VERSION 3.18)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(Meshless LANGUAGES C)
  include(settings.cmake)
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LAPACKE REQUIRED IMPORTED_TARGET GLOBAL lapacke)
pkg_check_modules(ARPACK REQUIRED IMPORTED_TARGET GLOBAL arpack)
pkg_check_modules(MESHLESS_ZLIB REQUIRED IMPORTED_TARGET GLOBAL zlib)
# CHOLMOD 3 comes with no CMake or pkg-config file.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
include(CheckLibraryExists)
check_library_exists(mvec _ZGVeN8v_log "" MESHLESS_HAVE_LIBMVEC)

file(GLOB_RECURSE plain_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  base/*.c search/*.c field/*.c surface/*.c fits/*.c contour/*.c topology/*.c spectral/*.c design/*.c)
# The parsers link these too.
set(base_sources base/context.c base/memory.c base/parallel.c base/version.c)
# These are compiled once for each instruction set: see base/dispatch.h.
set(tuned_sources ${plain_sources})
list(FILTER tuned_sources INCLUDE REGEX "_lanes[.]c$")
list(REMOVE_ITEM plain_sources ${base_sources} ${tuned_sources})
set(instruction_sets BASELINE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND instruction_sets AVX2 AVX512)
endif()
set(AVX2_flags -mavx2 -mfma -mpopcnt -ffp-contract=fast)
set(AVX512_flags ${AVX2_flags} -mavx512f -mavx512dq -mavx512vl)
if(MESHLESS_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  # The frames with which GCC 14 detects use after return are not aligned for 64-byte vectors.
  list(APPEND AVX512_flags --param=asan-use-after-return=0)
endif()

# What all C code of the project is compiled and linked with.
add_library(meshless_internals INTERFACE)
target_include_directories(meshless_internals INTERFACE . include)
target_compile_options(meshless_internals INTERFACE ${MESHLESS_WARNINGS} -fno-math-errno)
target_compile_definitions(meshless_internals INTERFACE _DEFAULT_SOURCE)
target_link_libraries(meshless_internals INTERFACE
  OpenMP::OpenMP_C PkgConfig::LAPACKE PkgConfig::ARPACK ${CHOLMOD_LIBRARY} PkgConfig::MESHLESS_ZLIB m)
target_include_directories(meshless_internals SYSTEM INTERFACE ${CHOLMOD_INCLUDE_DIR})
if(MESHLESS_HAVE_LIBMVEC)
  target_compile_definitions(meshless_internals INTERFACE MF_HAVE_LIBMVEC)
  target_link_libraries(meshless_internals INTERFACE mvec)
endif()

add_library(meshless_base OBJECT ${base_sources})
target_link_libraries(meshless_base PUBLIC meshless_internals)

set(objects $<TARGET_OBJECTS:meshless_base>)
foreach(set IN ITEMS PLAIN ${instruction_sets})
  if(set STREQUAL PLAIN)
    add_library(meshless_${set} OBJECT ${plain_sources})
  else()
    add_library(meshless_${set} OBJECT ${tuned_sources})
    target_compile_options(meshless_${set} PRIVATE ${${set}_flags} -DMF_LANES_${set})
  endif()
  target_link_libraries(meshless_${set} PRIVATE meshless_internals)
  list(APPEND objects $<TARGET_OBJECTS:meshless_${set}>)
endforeach()

add_library(meshless SHARED ${objects})
add_library(Meshless::meshless ALIAS meshless)
target_link_libraries(meshless PRIVATE meshless_internals)
target_include_directories(meshless PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(meshless PROPERTIES VERSION ${MESHLESS_VERSION} SOVERSION ${MESHLESS_SOVERSION})
include(install.cmake)

# The same code with its internal functions visible, for the tests.
add_library(meshless_static STATIC EXCLUDE_FROM_ALL ${objects})
target_link_libraries(meshless_static PUBLIC meshless_internals)

if(MESHLESS_BUILD_FUZZERS)
  add_subdirectory(Fuzzing)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Threads REQUIRED)

add_library(test_support OBJECT Kernels/support.c Kernels/allocations.c Kernels/surveys.c
  Kernels/blocks.c
  Kernels/threads_team.c)
target_include_directories(test_support PUBLIC Kernels)
target_link_libraries(test_support PUBLIC
  meshless_parsers meshless_static PkgConfig::CMOCKA Threads::Threads)
target_link_options(test_support PUBLIC LINKER:--wrap=aligned_alloc,--wrap=realloc,--wrap=free)

foreach(test IN ITEMS Kernels/search Kernels/systems Kernels/field Kernels/awkward Kernels/failures
    Kernels/surfaces Kernels/topology Kernels/spectral Kernels/design Kernels/team Kernels/uneven
    Kernels/cells Kernels/values Readers/parsers)
  get_filename_component(folder ${test} DIRECTORY)
  get_filename_component(name ${test} NAME)
  add_executable(test_${name} ${folder}/test_${name}.c)
  target_link_libraries(test_${name} PRIVATE test_support)
  add_test(NAME ${test} COMMAND test_${name})
endforeach()

# Only compiled here, so that lint sees it.
add_library(fuzz_target OBJECT Fuzzing/model.c Fuzzing/target.c)
target_compile_definitions(fuzz_target PRIVATE FORMAT="table")
target_link_libraries(fuzz_target PRIVATE meshless_parsers meshless_internals)

add_executable(bench_systems Benchmarks/systems.c)
target_link_libraries(bench_systems PRIVATE meshless_static)

if(NOT MESHLESS_SANITIZE)
  add_test(NAME Sanitizers
    COMMAND ${CMAKE_CTEST_COMMAND}
      --build-and-test ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/sanitized
      --build-generator ${CMAKE_GENERATOR} --build-noclean
      --build-options -DMESHLESS_SANITIZE=ON -DMESHLESS_BUILD_FILTERS=OFF -DMESHLESS_BUILD_TESTS=ON
        -DCMAKE_BUILD_TYPE=None "-DCMAKE_C_FLAGS=-O1 -g1" -DCMAKE_C_COMPILER=${CMAKE_C_COMPILER}
      --test-command ${CMAKE_CTEST_COMMAND} --output-on-failure)
  add_test(NAME Fuzzing COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/Fuzzing/fuzz ${PROJECT_BINARY_DIR}/fuzzers
    -seed=1 -runs=4000)
  # Optimising would take longer than this short run.
  set_tests_properties(Fuzzing PROPERTIES ENVIRONMENT "CFLAGS=-O0 -g1")
endif()

# conftest.py writes a line for each test that skips, and CTest counts them at its end.
set(skipped ${PROJECT_BINARY_DIR}/skipped.txt)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/CTestCustom.cmake @ONLY CONTENT [[
set(CTEST_CUSTOM_PRE_TEST "\"@CMAKE_COMMAND@\" -E rm -f \"@skipped@\"")
set(CTEST_CUSTOM_POST_TEST "sh \"@CMAKE_CURRENT_SOURCE_DIR@/count_skipped\" \"@skipped@\"")
]])

# Python3_EXECUTABLE is the interpreter that VTK was built for. Further arguments are the environment.
function(add_python_test name script)
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${script}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(TEST ${name} PROPERTY ENVIRONMENT MESHLESS_BUILD=${PROJECT_BINARY_DIR}
    MESHLESS_SKIPPED=${skipped} ${ARGN})
  set_property(TEST ${name} PROPERTY LABELS Python)
endfunction()

if(MESHLESS_BUILD_PLUGIN)
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
  add_python_test(PlainVTK Filters/test_contour.py MESHLESS_PLAIN_VTK=1)
elseif(MESHLESS_WRAP_PYTHON)
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
    Filters/test_*.py Readers/test_*.py NumPy/test_arrays.py)
  set(environment MESHLESS_PLAIN_VTK=1)
endif()
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "test_(.*)\\.py" "\\1" name ${script})
  add_python_test(${name} ${script} ${environment})
endforeach()

# Tests share the cores, so a thread that spins while it waits holds up the one it waits for.
get_directory_property(tests TESTS)
set_property(TEST ${tests} APPEND PROPERTY ENVIRONMENT OPENBLAS_NUM_THREADS=1 OMP_WAIT_POLICY=passive)

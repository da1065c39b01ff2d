# find_package(Meshless) gives Meshless::meshless, the C library. In a C++ project that can find VTK
# it also gives Meshless::Resampling, ::Contouring, ::Topology, ::Spectral and ::Readers. Name the
# component Filters to insist on those.
include("${CMAKE_CURRENT_LIST_DIR}/MeshlessKernels-targets.cmake")
if(CMAKE_CXX_COMPILER_LOADED AND NOT Meshless_Filters_FOUND)
  include("${CMAKE_CURRENT_LIST_DIR}/MeshlessFilters.cmake" OPTIONAL)
endif()

foreach(_meshless_component IN LISTS Meshless_FIND_COMPONENTS)
  if(NOT Meshless_${_meshless_component}_FOUND AND NOT TARGET Meshless::${_meshless_component}
      AND Meshless_FIND_REQUIRED_${_meshless_component})
    set(Meshless_FOUND FALSE)
    string(CONCAT Meshless_NOT_FOUND_MESSAGE "The component ${_meshless_component} is missing. "
      "Filters needs C++, VTK, and a Meshless that was built with MESHLESS_BUILD_FILTERS.")
  endif()
endforeach()
unset(_meshless_component)

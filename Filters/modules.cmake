# The VTK modules and their Python package. They need ParaView only as the source of VTK for the plugin.
set(CMAKE_CXX_STANDARD 17)
set(BUILD_SHARED_LIBS ON)
set(CMAKE_INSTALL_RPATH "$ORIGIN")

set(linked_components CommonMisc CommonTransforms FiltersCore FiltersExtraction FiltersGeneral FiltersGeometry IOCore
  IOXML ParallelCore)
if(MESHLESS_WRAP_PYTHON)
  set(python_components Python WrappingPythonCore)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/debian_vtk.cmake)
if(MESHLESS_BUILD_PLUGIN)
  set(CMAKE_WARN_DEPRECATED OFF) # of a name that ParaView 5.11 itself asks VTK for
  # Without components, ParaView asks for the headers of everything that it uses.
  find_package(ParaView 5.11 REQUIRED COMPONENTS RemotingCore RemotingServerManager RemotingViews
    VTKExtensionsIOCore)
endif()
find_package(VTK 9.1 REQUIRED COMPONENTS ${linked_components} ${python_components}
  OPTIONAL_COMPONENTS mpi) # which some builds of VTK link without saying so

set(module_files ${PROJECT_SOURCE_DIR}/Readers/vtk.module)
set(MESHLESS_MODULES Meshless::Readers)
foreach(module IN ITEMS Core Resampling Contouring Topology Spectral)
  list(APPEND module_files ${CMAKE_CURRENT_LIST_DIR}/${module}/vtk.module)
  list(APPEND MESHLESS_MODULES Meshless::${module})
endforeach()
vtk_module_scan(MODULE_FILES ${module_files} REQUEST_MODULES ${MESHLESS_MODULES}
  PROVIDES_MODULES MESHLESS_MODULES HIDE_MODULES_FROM_CACHE ON ENABLE_TESTS OFF)

# What each module's CMakeLists.txt calls, with the arguments of vtk_module_add_module.
function(meshless_add_module name)
  vtk_module_add_module(${name} ${ARGN})
  vtk_module_link(${name} PRIVATE Meshless::meshless)
  vtk_module_compile_options(${name} PRIVATE ${MESHLESS_WARNINGS})
endfunction()

vtk_module_build(MODULES ${MESHLESS_MODULES}
  PACKAGE Meshless INSTALL_EXPORT MeshlessFilters ENABLE_WRAPPING ON
  VERSION ${MESHLESS_VERSION} SOVERSION ${MESHLESS_SOVERSION}
  HEADERS_DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/meshless/vtk
  CMAKE_DESTINATION ${MESHLESS_CMAKE_DESTINATION}
  HIERARCHY_DESTINATION ${CMAKE_INSTALL_LIBDIR}/Meshless/hierarchy)
configure_file(${CMAKE_CURRENT_LIST_DIR}/MeshlessFilters.cmake.in MeshlessFilters.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/MeshlessFilters.cmake ${CMAKE_CURRENT_LIST_DIR}/debian_vtk.cmake
  DESTINATION ${MESHLESS_CMAKE_DESTINATION})

if(MESHLESS_WRAP_PYTHON)
  set(MESHLESS_PYTHON_DESTINATION lib/python3/dist-packages CACHE STRING
    "Where the Python package goes, below the prefix")
  file(RELATIVE_PATH way /${MESHLESS_PYTHON_DESTINATION}/meshless /${CMAKE_INSTALL_LIBDIR})
  set(CMAKE_INSTALL_RPATH "$ORIGIN/${way}")
  vtk_module_wrap_python(MODULES ${MESHLESS_MODULES} PYTHON_PACKAGE meshless BUILD_STATIC OFF
    MODULE_DESTINATION ${MESHLESS_PYTHON_DESTINATION} INSTALL_HEADERS OFF)
  set(CMAKE_INSTALL_RPATH "$ORIGIN")
  file(GLOB python_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/Python/meshless/*.py
    ${CMAKE_CURRENT_LIST_DIR}/Python/meshless/py.typed)
  set(package ${MESHLESS_PYTHON_DESTINATION}/meshless)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${package})
  foreach(file IN LISTS python_files)
    configure_file(${file} ${PROJECT_BINARY_DIR}/${package}/ COPYONLY)
  endforeach()
  # The NumPy layer loads the library from beside itself, as in a wheel.
  set(link ${PROJECT_BINARY_DIR}/${package}/libmeshless.so)
  file(CREATE_LINK ${way}/libmeshless.so.${MESHLESS_SOVERSION} ${link} SYMBOLIC)
  install(FILES ${python_files} ${link} DESTINATION ${package})
endif()

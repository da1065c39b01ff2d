# The classes that need ParaView itself, and that only the plugin uses.
vtk_module_scan(MODULE_FILES ${CMAKE_CURRENT_LIST_DIR}/Classes/vtk.module
  REQUEST_MODULES Meshless::ParaView PROVIDES_MODULES paraview_modules HIDE_MODULES_FROM_CACHE ON
  ENABLE_TESTS OFF)
vtk_module_build(MODULES ${paraview_modules} PACKAGE MeshlessParaView INSTALL_HEADERS OFF
  ENABLE_WRAPPING ON VERSION ${MESHLESS_VERSION} SOVERSION ${MESHLESS_SOVERSION})

if(PARAVIEW_USE_QT)
  if(NOT PARAVIEW_QT_MAJOR_VERSION)
    set(PARAVIEW_QT_MAJOR_VERSION 5)
  endif()
  if(PARAVIEW_QT_MAJOR_VERSION GREATER 5)
    set(qt_components Core5Compat OpenGLWidgets)
  endif()
  find_package(Qt${PARAVIEW_QT_MAJOR_VERSION} REQUIRED COMPONENTS OpenGL Widgets ${qt_components})
  # The private dependencies of these would need the headers of HDF5, NetCDF and Boost, and are not linked.
  foreach(target IN ITEMS ParaView::pqComponents ParaView::pqCore ParaView::pqWidgets)
    get_target_property(configurations ${target} IMPORTED_CONFIGURATIONS)
    foreach(configuration IN LISTS configurations)
      set_property(TARGET ${target} PROPERTY IMPORTED_LINK_DEPENDENT_LIBRARIES_${configuration})
    endforeach()
  endforeach()
endif()

paraview_plugin_scan(
  PLUGIN_FILES ${PROJECT_SOURCE_DIR}/paraview.plugin
  PROVIDES_PLUGINS plugins
  ENABLE_BY_DEFAULT ON
  HIDE_PLUGINS_FROM_CACHE ON)
# paraview_plugin_build adds the folder of this file, which cannot be the top one.
set_property(GLOBAL PROPERTY _paraview_plugin_Meshless_file ${CMAKE_CURRENT_LIST_DIR}/paraview.plugin)
paraview_plugin_build(PLUGINS ${plugins} INSTALL_HEADERS OFF)

# ParaView's programs load what lies in `plugins` beside them. Debian's look nowhere else.
file(RELATIVE_PATH way /${CMAKE_INSTALL_BINDIR}/plugins /${CMAKE_INSTALL_LIBDIR}/Meshless)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
file(CREATE_LINK ${way} ${PROJECT_BINARY_DIR}/links/Meshless SYMBOLIC)
install(DIRECTORY ${PROJECT_BINARY_DIR}/links/ DESTINATION ${CMAKE_INSTALL_BINDIR}/plugins)

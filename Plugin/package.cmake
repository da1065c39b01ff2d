# The manual, the examples, and what CPack makes of the whole installation.
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meshless)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meshless)
install(DIRECTORY Data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/meshless PATTERN __pycache__ EXCLUDE)

# A plugin serves only the minor version of ParaView that it was built for.
set(series ${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR})
math(EXPR next "${ParaView_VERSION_MINOR} + 1")

set(CPACK_GENERATOR TGZ)
if(EXISTS /etc/debian_version)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_FILE_NAME meshless-${MESHLESS_VERSION}-paraview${series}-${CMAKE_SYSTEM_PROCESSOR})

set(CPACK_PACKAGE_NAME meshless)
set(CPACK_PACKAGE_VERSION ${MESHLESS_VERSION})
set(CPACK_PACKAGE_VENDOR "The Meshless project")
set(CPACK_PACKAGE_CONTACT ${CPACK_PACKAGE_VENDOR})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "smooth fields from samples, for ParaView ${series}, VTK, NumPy and C")
set(CPACK_PACKAGE_DESCRIPTION "Resampling, contours, critical points and spectral extension of
scattered points, grids, meshes and scans.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_RELEASE paraview${series})
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS "paraview (>= ${series}~)"
  "paraview (<< ${ParaView_VERSION_MAJOR}.${next}~)" python3-paraview python3-numpy libopenblas0)
if(PARAVIEW_QT_MAJOR_VERSION EQUAL 5) # for the GUI's icons and help pages
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libqt5svg5, libqt5sql5-sqlite")
else()
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS qt6-svg-plugins)
endif()
include(CPack)

# The manual, the examples, and what CPack makes of the whole installation.
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meshless)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meshless)
install(DIRECTORY Data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/meshless PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME meshless)
set(CPACK_PACKAGE_VERSION ${MESHLESS_VERSION})
set(CPACK_PACKAGE_VENDOR "The Meshless project")
set(CPACK_PACKAGE_CONTACT ${CPACK_PACKAGE_VENDOR})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "smooth fields from samples, for ParaView, VTK and C")
set(CPACK_PACKAGE_DESCRIPTION "Resampling, contours, critical points and spectral extension of
scattered points, grids, meshes and scans.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# A plugin serves only the minor version of ParaView that it was built for. The libraries have their
# names in Debian 12.
set(series ${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR})
math(EXPR next "${ParaView_VERSION_MINOR} + 1")
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
  "paraview (>= ${series}~)" "paraview (<< ${ParaView_VERSION_MAJOR}.${next}~)" python3-paraview
  libarpack2 libcholmod3 libgomp1 liblapacke libopenblas0 zlib1g)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libqt5svg5, libqt5sql5-sqlite, python3-numpy")
include(CPack)

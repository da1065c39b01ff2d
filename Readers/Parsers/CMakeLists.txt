# The parsers are linked into the VTK classes, with their own copy of libmeshless's base/.
add_library(meshless_parsers STATIC
  building.c file.c number.c steps.c text.c
  grid/cube.c grid/esri.c grid/grid_file.c grid/open_dx.c grid/srtm.c
  las/classes.c las/header.c las/las.c las/records.c
  off/binary.c off/mesh.c off/off.c
  table/arrays.c table/by_name.c table/by_position.c table/cells.c table/columns.c
  table/coordinates.c table/dates.c table/degrees.c table/describe.c table/exporters.c
  table/families.c table/header.c table/layout.c table/names.c table/points.c table/pqr.c
  table/recognise.c table/roles.c table/rows.c table/survey.c table/table.c table/third_column.c
  table/times.c table/units.c table/warnings.c)
target_include_directories(meshless_parsers PUBLIC . ../../Filters/Kernels/include)
target_link_libraries(meshless_parsers PRIVATE meshless_base)

find_path(LASZIP_INCLUDE_DIR laszip/laszip_api.h)
find_library(LASZIP_LIBRARY laszip)
if(LASZIP_INCLUDE_DIR AND LASZIP_LIBRARY)
  target_sources(meshless_parsers PRIVATE las/laz.c)
  target_include_directories(meshless_parsers SYSTEM PRIVATE ${LASZIP_INCLUDE_DIR})
  target_link_libraries(meshless_parsers PRIVATE ${LASZIP_LIBRARY})
  
else()
  message(STATUS "LASzip was not found, so LAZ files will have to be converted to LAS.")
  target_sources(meshless_parsers PRIVATE las/no_laz.c)
endif()

# The parsers are linked into the VTK readers, with their own copy of libmeshless's base/.
add_library(meshless_parsers STATIC
  building.c file.c number.c text.c
  grid/cube.c grid/esri.c grid/grid_file.c grid/open_dx.c grid/srtm.c
  las/header.c las/las.c
  off/binary.c off/mesh.c off/off.c
  table/arrays.c table/cells.c table/coordinates.c table/header.c table/layout.c table/names.c table/pqr.c
  table/recognise.c table/roles.c table/rows.c table/survey.c table/table.c)
target_include_directories(meshless_parsers PUBLIC . ../../Filters/Kernels/include)
target_link_libraries(meshless_parsers PRIVATE meshless_base)

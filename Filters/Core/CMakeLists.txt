file(GLOB sources CONFIGURE_DEPENDS Calls/*.cxx Adapter/*.cxx Ranks/*.cxx Fit/*.cxx)
meshless_add_module(Meshless::Core
  CLASSES vtkMeshlessDomainFilter vtkMeshlessFieldFilter vtkMeshlessFilter
  SOURCES ${sources})
vtk_module_link(Meshless::Core PRIVATE meshless_parsers)
vtk_module_link_options(Meshless::Core PRIVATE LINKER:--exclude-libs,ALL)

vtk_module_add_module(Meshless::Core
  CLASSES vtkMeshlessFieldFilter
  SOURCES vtkMeshlessBlank.cxx vtkMeshlessCall.cxx vtkMeshlessFit.cxx vtkMeshlessSamples.cxx)
vtk_module_link(Meshless::Core PRIVATE Meshless::meshless)
vtk_module_compile_options(Meshless::Core PRIVATE ${MESHLESS_WARNINGS})

vtk_module_add_module(Meshless::Contouring
  CLASSES vtkMeshlessContour vtkMeshlessNormals vtkMeshlessSurfaceReconstruction)
vtk_module_link(Meshless::Contouring PRIVATE Meshless::meshless)
vtk_module_compile_options(Meshless::Contouring PRIVATE ${MESHLESS_WARNINGS})

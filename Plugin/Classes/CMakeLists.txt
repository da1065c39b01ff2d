vtk_module_add_module(Meshless::ParaView
  CLASSES vtkMeshlessGridSeriesReader vtkSMMeshlessArrayDomain vtkSMMeshlessLevelsDomain)
vtk_module_compile_options(Meshless::ParaView PRIVATE ${MESHLESS_WARNINGS})

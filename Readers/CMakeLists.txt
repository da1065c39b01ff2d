meshless_add_module(Meshless::Readers
  CLASSES vtkMeshlessReader vtkMeshlessGridReader vtkMeshlessLASReader vtkMeshlessModelReader
    vtkMeshlessModelWriter vtkMeshlessOFFReader vtkMeshlessSamplesReader)
vtk_module_link(Meshless::Readers PRIVATE meshless_parsers)
vtk_module_link_options(Meshless::Readers PRIVATE LINKER:--exclude-libs,ALL)

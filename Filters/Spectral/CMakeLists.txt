meshless_add_module(Meshless::Spectral
  CLASSES vtkMeshlessEigenfunctions vtkMeshlessLaplacianFilter vtkMeshlessShapeFunction
    vtkMeshlessSpectralExtension
  SOURCES vtkMeshlessShape.cxx)

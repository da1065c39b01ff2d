meshless_add_module(Meshless::Spectral
  CLASSES vtkMeshlessEigenfunctions vtkMeshlessLaplacianFilter vtkMeshlessShapeFunction
    vtkMeshlessSpectralExtension
  SOURCES vtkMeshlessInside.cxx vtkMeshlessShape.cxx)

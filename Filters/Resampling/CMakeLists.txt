meshless_add_module(Meshless::Resampling
  CLASSES vtkMeshlessCrossValidation vtkMeshlessCurveFit vtkMeshlessFitField vtkMeshlessPatchFit
    vtkMeshlessResampleFilter vtkMeshlessResampleToImage vtkMeshlessResampleWithDataset
  SOURCES vtkMeshlessPlacement.cxx vtkMeshlessResults.cxx)
# Pipelines call the key of vtkMeshlessPlacement.cxx after ParaView has closed its plugins.
vtk_module_link_options(Meshless::Resampling PRIVATE "LINKER:-z,nodelete")

meshless_add_module(Meshless::Core
  CLASSES vtkMeshlessDomainFilter vtkMeshlessFieldFilter vtkMeshlessFilter
  SOURCES vtkMeshlessBlank.cxx vtkMeshlessCall.cxx vtkMeshlessCellList.cxx vtkMeshlessCells.cxx
    vtkMeshlessCopy.cxx vtkMeshlessMeanings.cxx vtkMeshlessStrings.cxx vtkMeshlessSubcells.cxx
    vtkMeshlessFit.cxx vtkMeshlessFitKey.cxx vtkMeshlessFitReport.cxx vtkMeshlessGather.cxx
    vtkMeshlessGeometries.cxx vtkMeshlessHeights.cxx vtkMeshlessParsed.cxx
    vtkMeshlessMerge.cxx vtkMeshlessModel.cxx vtkMeshlessOptions.cxx
    vtkMeshlessOutline.cxx vtkMeshlessOutput.cxx vtkMeshlessParcel.cxx vtkMeshlessPicks.cxx
    vtkMeshlessPiece.cxx vtkMeshlessSamples.cxx vtkMeshlessSummary.cxx
    vtkMeshlessTeam.cxx vtkMeshlessWeld.cxx)
vtk_module_link(Meshless::Core PRIVATE meshless_parsers)
vtk_module_link_options(Meshless::Core PRIVATE LINKER:--exclude-libs,ALL)

// One data set from its pieces.
#ifndef vtkMeshlessMerge_h
#define vtkMeshlessMerge_h

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <vector>

using vtkMeshlessPieces = std::vector<vtkSmartPointer<vtkDataSet>>;

// Null for no pieces. Ghosts are left out. A mesh has the points that its pieces share once.
vtkSmartPointer<vtkDataSet> vtkMeshlessMerge(
  const vtkMeshlessPieces& pieces, bool keepsCracks = false);

#endif

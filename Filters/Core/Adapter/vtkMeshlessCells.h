// The adapter from VTK's cells to triangles or tetrahedra.
#ifndef vtkMeshlessCells_h
#define vtkMeshlessCells_h

#include "MeshlessCoreModule.h"

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <cstdint>
#include <vector>

class vtkDataObject;

// The visible cells of all blocks, on all their points.
struct MESHLESSCORE_EXPORT vtkMeshlessCells
{
  // With a dimension of 2, solid cells give their skin.
  vtkMeshlessCells(vtkDataObject* data, int dimension);

  // The highest of any cell.
  static int GetDimension(vtkDataObject* data);

  vtkSmartPointer<vtkDoubleArray> Points;
  std::vector<int64_t> Corners;
  int64_t Count = 0;
};

#endif

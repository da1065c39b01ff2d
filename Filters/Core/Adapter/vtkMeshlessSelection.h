// Points that a user has selected in a view.
#ifndef vtkMeshlessSelection_h
#define vtkMeshlessSelection_h

#include "MeshlessCoreModule.h"

#include <cstdint>
#include <vector>

class vtkDataObject;

// Appends the numbers, over all blocks, of the selected points and of the selected cells' points,
// unless they are listed already. `selection` may be null.
MESHLESSCORE_EXPORT void vtkMeshlessAddSelectedPoints(
  vtkDataObject* data, vtkDataObject* selection, std::vector<int64_t>& points);

#endif

#ifndef vtkMeshlessBlank_h
#define vtkMeshlessBlank_h

#include "MeshlessCoreModule.h"

#include <vtkType.h>

#include <functional>

class vtkDataSet;

// Hides some points, and the cells that use them, through the data set's ghost arrays.
MESHLESSCORE_EXPORT void vtkMeshlessBlank(
  vtkDataSet* block, const std::function<bool(vtkIdType)>& isHidden);

#endif

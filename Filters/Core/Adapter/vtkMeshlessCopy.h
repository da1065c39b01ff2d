// Outputs that are copies of an input, with more arrays.
#ifndef vtkMeshlessCopy_h
#define vtkMeshlessCopy_h

#include "MeshlessCoreModule.h"

class vtkDataArray;
class vtkDataObject;
class vtkInformation;

// Gives an output the type of `original`, or without one an image's. A table gives polydata.
// Returns what RequestDataObject should.
MESHLESSCORE_EXPORT int vtkMeshlessCreateLike(vtkDataObject* original, vtkInformation* outputInfo);

// The copy shares the original's arrays, but not the objects that list them. Its coordinates are
// doubles.
MESHLESSCORE_EXPORT void vtkMeshlessCopyData(vtkDataObject* original, vtkDataObject* copy);

// Shares out an array over all the points of all blocks.
MESHLESSCORE_EXPORT void vtkMeshlessAddPointArray(
  vtkDataObject* data, vtkDataArray* array, bool isActive);

#endif

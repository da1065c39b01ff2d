// A fitted field in the pipeline: polydata that shows its samples, with its bytes in the field
// data.
#ifndef vtkMeshlessModel_h
#define vtkMeshlessModel_h

#include "Calls/vtkMeshlessCall.h"

#include <meshless/model.h>

class vtkDataObject;
class vtkPolyData;
class vtkUnsignedCharArray;

namespace vtkMeshlessModel
{
// The bytes, or null if the data is no model.
MESHLESSCORE_EXPORT vtkUnsignedCharArray* Find(vtkDataObject* data);

MESHLESSCORE_EXPORT void Pack(vtkMeshlessCall& call, const mf_field* field, vtkPolyData* output);

// Throws unless the data is a model whose points and values are still those of the fit.
MESHLESSCORE_EXPORT vtkMeshlessHandle<mf_field> Unpack(vtkMeshlessCall& call, vtkDataObject* data);

// The name under which one of the field's arrays shows.
MESHLESSCORE_EXPORT std::string NameOf(const mf_field* field, int array);
}

#endif

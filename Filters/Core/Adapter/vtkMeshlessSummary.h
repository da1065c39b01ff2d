#ifndef vtkMeshlessSummary_h
#define vtkMeshlessSummary_h

#include "MeshlessCoreModule.h"

#include <string>

class vtkDataObject;

// A few lines on what was chosen for an output and on its estimated error, from its field data.
MESHLESSCORE_EXPORT std::string vtkMeshlessSummarize(vtkDataObject* output);

#endif

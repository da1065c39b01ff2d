// Puts the ranks' pieces of a data object together again.
#ifndef vtkMeshlessGather_h
#define vtkMeshlessGather_h

#include "MeshlessCoreModule.h"

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

class vtkMeshlessTeam;

// All ranks call this together. Rank 0, or each, gets the whole in the same type, and the others
// get nothing of use. Points and cells follow each other in the order of the ranks, or fill their
// extent. See vtkMeshlessWeld for `keepsCracks`.
MESHLESSCORE_EXPORT vtkSmartPointer<vtkDataObject> vtkMeshlessGather(
  vtkMeshlessTeam& team, vtkDataObject* piece, bool toAll, bool keepsCracks = false);

#endif

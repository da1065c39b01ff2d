// What all ranks know of an input that they hold in pieces.
#ifndef vtkMeshlessOutline_h
#define vtkMeshlessOutline_h

#include "MeshlessCoreModule.h"

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

class vtkMeshlessTeam;

struct MESHLESSCORE_EXPORT vtkMeshlessOutline
{
  // All ranks of the team call this together. Without a team it tells of the input alone.
  vtkMeshlessOutline(vtkMeshlessTeam* team, vtkDataObject* input);

  vtkMeshlessTeam* Team;
  vtkDataObject* Input;
  // Has arrays with the names, types, components and roles that any piece has. Their values mean
  // nothing.
  vtkSmartPointer<vtkDataObject> Arrays;
  bool HasModel = false;
  bool IsGeographic = false; // as it is marked
  bool UsesCells = false;    // is fitted as a mesh, which takes one process

  // These are set only with a team.
  int CellDimension = 0;
  bool IsOneDataSet = false;
  vtkSmartPointer<vtkImageData> Image; // without arrays, if the pieces are those of one image
};

#endif

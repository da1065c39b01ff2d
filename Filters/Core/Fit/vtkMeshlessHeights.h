// Terrain: points whose z is a value over x and y.
#ifndef vtkMeshlessHeights_h
#define vtkMeshlessHeights_h

#include "MeshlessCoreModule.h"

#include <vtkSmartPointer.h>

#include <string>

class vtkDataObject;
class vtkMeshlessCall;
class vtkMeshlessTeam;
class vtkPolyData;

// All ranks of a team make and ask one together.
class MESHLESSCORE_EXPORT vtkMeshlessHeights
{
public:
  vtkMeshlessHeights(vtkMeshlessTeam* team, vtkDataObject* input);

  // True if the input is terrain, and a fit of this array, or by default, is meant for its height.
  // Of classified LiDAR only the ground is then taken.
  bool Detect(vtkMeshlessCall& call, const std::string& array);

  // A copy in the plane z = 0, with the heights as its active scalars.
  vtkSmartPointer<vtkDataObject> Flatten();

  // Of the heights, after Flatten.
  const std::string& GetName() const { return this->Name; }
  bool IsOfModel() const { return this->HasModel; }
  bool TakesGround() const { return this->OnlyGround; }

private:
  bool All(bool holds) const;
  bool IsHeight(const std::string& array) const;
  bool HasGround() const;
  // True if z is a function of x and y. With `allowsCover`, a wide, thin layer such as a forest
  // counts too.
  bool IsGraph(vtkMeshlessCall& call, bool allowsCover) const;

  vtkMeshlessTeam* Team;
  vtkDataObject* Input;
  vtkSmartPointer<vtkDataObject> Arrays; // as vtkMeshlessOutline has them
  bool IsGeographic = false;
  bool HasModel = false;
  bool OnlyGround = false;
  std::string Name;
};

// A copy with z = 0. Throws for an image or a rectilinear grid.
MESHLESSCORE_EXPORT vtkSmartPointer<vtkDataObject> vtkMeshlessFlatten(vtkDataObject* data);

// Sets z to the values of the named point array, if there is one.
MESHLESSCORE_EXPORT void vtkMeshlessLift(vtkPolyData* data, const std::string& heights);

#endif

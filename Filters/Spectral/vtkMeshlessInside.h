// The iso-surfaces of an extension, cut off where they leave its shape.
#ifndef vtkMeshlessInside_h
#define vtkMeshlessInside_h

#include <meshless/spectral_extension.h>

#include <vector>

class vtkDataObject;
class vtkMeshlessCall;
class vtkPolyData;

// Contours the active scalars of `volume`, which has the array Inside, at about `wanted` round
// levels. Returns those.
std::vector<double> vtkMeshlessContourInside(vtkMeshlessCall& call, const mf_solid* solid,
  vtkDataObject* volume, int wanted, vtkPolyData* surfaces);

void vtkMeshlessCopyShape(vtkMeshlessCall& call, const mf_solid* solid, vtkPolyData* shape);

#endif

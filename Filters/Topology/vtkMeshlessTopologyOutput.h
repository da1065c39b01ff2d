// The adapter from critical points, their pairs and their lines to VTK's data.
#ifndef vtkMeshlessTopologyOutput_h
#define vtkMeshlessTopologyOutput_h

#include <meshless/critical_points.h>

#include <string>

class vtkPolyData;

// The values go under `name`. `eigenvalues` is their number, or 0 for points that are not smooth.
void vtkMeshlessCopyCriticalPoints(
  const mf_critical_points* points, const std::string& name, int eigenvalues, vtkPolyData* output);

// A vertex at (birth, death) for each pair, and the diagonal as a line.
void vtkMeshlessCopyDiagram(const mf_persistence* persistence, const mf_critical_points* points,
  bool isExtended, vtkPolyData* output);

void vtkMeshlessCopySeparatrices(
  const mf_critical_points* points, const std::string& name, vtkPolyData* output);

#endif

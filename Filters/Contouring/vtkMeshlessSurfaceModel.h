// The outputs of vtkMeshlessSurfaceReconstruction that show its model.
#ifndef vtkMeshlessSurfaceModel_h
#define vtkMeshlessSurfaceModel_h

#include <meshless/surface_reconstruction.h>

class vtkImageData;
class vtkMeshlessCall;
class vtkMeshlessSamples;
class vtkPolyData;

namespace vtkMeshlessSurfaceModel
{
void ShowCenters(const mf_surface* surface, vtkPolyData* output);

void ShowSamples(vtkMeshlessCall& call, const mf_surface* surface, const mf_mesh* mesh,
  const vtkMeshlessSamples& samples, vtkPolyData* output);

// Over the bounds, and a margin that is a share of their diagonal.
void ShowDistance(vtkMeshlessCall& call, const mf_mesh* mesh, const double bounds[6], double margin,
  const int dimensions[3], vtkImageData* output);
}

#endif

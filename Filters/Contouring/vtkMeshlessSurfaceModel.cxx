#include "vtkMeshlessSurfaceModel.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessCall.h"

#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>

namespace names = vtkMeshlessArrayNames;

namespace
{
void AddDistances(vtkMeshlessCall& call, const mf_mesh* mesh, vtkDataSet* output)
{
  const auto points = vtkMeshlessSamples::GetPointsOf(output);
  const vtkIdType count = output->GetNumberOfPoints();
  const auto distances = vtkMeshlessNewArray<vtkDoubleArray>(names::SignedDistance, 1, count);
  call.Check(mf_mesh_distances(
    call.Context(), mesh, count, points->GetPointer(0), distances->GetPointer(0)));
  output->GetPointData()->AddArray(distances);
  output->GetPointData()->SetActiveScalars(names::SignedDistance);
}
}

void vtkMeshlessSurfaceModel::ShowCenters(const mf_surface* surface, vtkPolyData* output)
{
  const vtkIdType count = mf_surface_center_count(surface);
  const auto points = vtkMeshlessNewArray<vtkDoubleArray>("Points", 3, count);
  const auto radii = vtkMeshlessNewArray<vtkDoubleArray>(names::Radius, 1, count);
  mf_surface_centers(surface, points->GetPointer(0), radii->GetPointer(0));
  vtkMeshlessSetPoints(output, points);
  vtkMeshlessSetVertices(output);
  output->GetPointData()->SetScalars(radii);
}

void vtkMeshlessSurfaceModel::ShowSamples(vtkMeshlessCall& call, const mf_surface* surface,
  const mf_mesh* mesh, const vtkMeshlessSamples& samples, vtkPolyData* output)
{
  samples.CopyTo(output);
  output->GetPointData()->AddArray(vtkMeshlessCopyArray<vtkUnsignedCharArray>(
    names::IsOutlier, mf_surface_outliers(surface), 1, samples.GetCount()));
  AddDistances(call, mesh, output);
}

void vtkMeshlessSurfaceModel::ShowDistance(vtkMeshlessCall& call, const mf_mesh* mesh,
  const double bounds[6], double margin, const int dimensions[3], vtkImageData* output)
{
  const double mostNodes = 512.0 * 512 * 512;
  if (*std::min_element(dimensions, dimensions + 3) < 1 ||
    1.0 * dimensions[0] * dimensions[1] * dimensions[2] > mostNodes)
  {
    throw std::runtime_error(
      "Set Sampling Dimensions to 1 or more each, and to at most 512^3 nodes in all.");
  }
  if (!(margin >= 0 && std::isfinite(margin)))
  {
    throw std::runtime_error("Set Sampling Margin to 0 or more.");
  }
  vtkBoundingBox box(bounds);
  box.Inflate(std::max(margin, 1e-6) * box.GetDiagonalLength());
  double origin[3], spacing[3];
  for (int a = 0; a < 3; ++a)
  {
    spacing[a] = box.GetLength(a) / std::max(dimensions[a] - 1, 1);
    origin[a] = box.GetMinPoint()[a] + (dimensions[a] == 1 ? spacing[a] / 2 : 0);
  }
  output->SetDimensions(dimensions);
  output->SetOrigin(origin);
  output->SetSpacing(spacing);
  AddDistances(call, mesh, output);
}

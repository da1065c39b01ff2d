#include "vtkMeshlessInside.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessCall.h"

#include <meshless/contour.h>

#include <vtkAppendPolyData.h>
#include <vtkClipPolyData.h>
#include <vtkContourFilter.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataNormals.h>
#include <vtkTransform.h>
#include <vtkTransformFilter.h>

#include <algorithm>

namespace
{
std::vector<double> ChooseLevels(
  vtkMeshlessCall& call, const std::vector<vtkDataSet*>& blocks, int wanted)
{
  double range[2] = { VTK_DOUBLE_MAX, VTK_DOUBLE_MIN };
  for (vtkDataSet* block : blocks)
  {
    vtkDataArray* values = block->GetPointData()->GetScalars();
    vtkDataArray* inside = block->GetPointData()->GetArray(vtkMeshlessArrayNames::Inside);
    if (!values || values->GetNumberOfComponents() != 1)
    {
      throw std::runtime_error(
        "InsideOnly needs an array with one component. Choose one, or turn on "
        "ExtendEigenfunctions.");
    }
    for (vtkIdType i = 0; i < values->GetNumberOfTuples(); ++i)
    {
      if (inside->GetComponent(i, 0) != 0)
      {
        range[0] = std::min(range[0], values->GetComponent(i, 0));
        range[1] = std::max(range[1], values->GetComponent(i, 0));
      }
    }
  }
  std::vector<double> levels(2 * MF_MOST_LEVELS);
  int count = 0;
  call.Check(
    mf_choose_levels(call.Context(), range, MF_SCALE_AUTOMATIC, wanted, levels.data(), &count));
  levels.resize(count);
  return levels;
}

// Only the scalars, which spares interpolating every eigenfunction.
vtkSmartPointer<vtkPolyData> Contour(vtkDataSet* block, const std::vector<double>& levels)
{
  const auto bare = vtk::TakeSmartPointer(block->NewInstance());
  bare->CopyStructure(block);
  bare->GetPointData()->SetScalars(block->GetPointData()->GetScalars());
  // An image's contour comes in single precision, which is enough only near the origin.
  double origin[3] = { 0, 0, 0 };
  if (auto* image = vtkImageData::SafeDownCast(bare))
  {
    image->GetOrigin(origin);
    image->SetOrigin(0, 0, 0);
  }
  vtkNew<vtkContourFilter> contour;
  contour->SetInputData(bare);
  contour->SetOutputPointsPrecision(vtkAlgorithm::DOUBLE_PRECISION);
  contour->ComputeNormalsOn();
  contour->SetNumberOfContours(static_cast<int>(levels.size()));
  for (size_t i = 0; i < levels.size(); ++i)
  {
    contour->SetValue(static_cast<int>(i), levels[i]);
  }
  contour->Update();
  vtkNew<vtkTransform> back;
  back->Translate(origin);
  vtkNew<vtkTransformFilter> place;
  place->SetInputData(contour->GetOutput());
  place->SetTransform(back);
  place->SetOutputPointsPrecision(vtkAlgorithm::DOUBLE_PRECISION);
  if (contour->GetOutput()->GetNumberOfPoints() == 0)
  {
    return contour->GetOutput();
  }
  place->Update();
  return place->GetPolyDataOutput();
}
}

std::vector<double> vtkMeshlessContourInside(vtkMeshlessCall& call, const mf_solid* solid,
  vtkDataObject* volume, int wanted, vtkPolyData* surfaces)
{
  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(volume);
  std::vector<double> levels = ChooseLevels(call, blocks, wanted);
  vtkNew<vtkAppendPolyData> all;
  all->AddInputData(vtkNew<vtkPolyData>());
  for (vtkDataSet* block : blocks)
  {
    all->AddInputData(Contour(block, levels));
  }
  all->Update();
  vtkPolyData* whole = all->GetOutput();
  const vtkIdType count = whole->GetNumberOfPoints();
  if (count == 0)
  {
    return levels;
  }
  const std::string name = whole->GetPointData()->GetScalars()->GetName();
  const std::string distanceName = vtkMeshlessFreeName(whole->GetPointData(), "Distance");
  const auto distances = vtkMeshlessNewArray<vtkDoubleArray>(distanceName.c_str(), 1, count);
  call.Check(mf_solid_distances(call.Context(), solid, count,
    vtkMeshlessSamples::GetPointsOf(whole)->GetPointer(0), distances->GetPointer(0)));
  whole->GetPointData()->AddArray(distances);
  whole->GetPointData()->SetActiveScalars(distanceName.c_str());
  vtkNew<vtkClipPolyData> clip;
  clip->SetInputData(whole);
  clip->InsideOutOn();
  clip->Update();
  surfaces->ShallowCopy(clip->GetOutput());
  surfaces->GetPointData()->RemoveArray(distanceName.c_str());
  surfaces->GetPointData()->SetActiveScalars(name.c_str());
  return levels;
}

void vtkMeshlessCopyShape(vtkMeshlessCall& call, const mf_solid* solid, vtkPolyData* shape)
{
  vtkMeshlessHandle<mf_mesh> mesh(nullptr, mf_mesh_destroy);
  call.Make(mesh, mf_solid_surface, solid);
  vtkNew<vtkPolyData> triangles;
  vtkMeshlessCopyMesh(mesh.get(), triangles);
  triangles->GetPointData()->Initialize();
  vtkNew<vtkPolyDataNormals> shading; // which also turns the triangles one way
  shading->SetInputData(triangles);
  shading->SplittingOff();
  shading->Update();
  shape->ShallowCopy(shading->GetOutput());
}

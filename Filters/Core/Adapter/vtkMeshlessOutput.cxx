#include "Adapter/vtkMeshlessOutput.h"

#include "Adapter/vtkMeshlessArrayNames.h"

#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTypeInt32Array.h>
#include <vtkTypeInt64Array.h>

#include <numeric>

namespace
{
template <typename ArrayType>
void SetVertices(vtkCellArray* cells, vtkIdType count)
{
  vtkNew<ArrayType> offsets;
  vtkNew<ArrayType> corners;
  offsets->SetNumberOfValues(count + 1);
  corners->SetNumberOfValues(count);
  std::iota(offsets->Begin(), offsets->End(), 0);
  std::iota(corners->Begin(), corners->End(), 0);
  cells->SetData(offsets, corners);
}
}

std::string vtkMeshlessFreeName(vtkFieldData* arrays, const std::string& name)
{
  return arrays->HasArray(name.c_str()) ? name + "_" : name;
}

void vtkMeshlessSetPoints(vtkPolyData* output, vtkDataArray* positions)
{
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  output->SetPoints(points);
}

void vtkMeshlessSetVertices(vtkPolyData* output)
{
  const vtkIdType count = output->GetNumberOfPoints();
  vtkNew<vtkCellArray> cells;
  if (count < VTK_INT_MAX)
  {
    SetVertices<vtkTypeInt32Array>(cells, count);
  }
  else
  {
    SetVertices<vtkTypeInt64Array>(cells, count);
  }
  output->SetVerts(cells);
}

void vtkMeshlessCopyMesh(const mf_mesh* mesh, vtkPolyData* output)
{
  const vtkIdType count = mf_mesh_point_count(mesh);
  const vtkIdType cellCount = mf_mesh_cell_count(mesh);
  vtkMeshlessSetPoints(
    output, vtkMeshlessCopyArray<vtkDoubleArray>("Points", mf_mesh_points(mesh), 3, count));
  using Numbers = vtkTypeInt64Array;
  const int64_t* starts = mf_mesh_cell_starts(mesh);
  vtkNew<vtkCellArray> cells;
  cells->SetData(vtkMeshlessCopyArray<Numbers>(nullptr, starts, 1, cellCount + 1).Get(),
    vtkMeshlessCopyArray<Numbers>(nullptr, mf_mesh_corners(mesh), 1, starts[cellCount]).Get());
  vtkPointData* arrays = output->GetPointData();
  if (mf_mesh_dimension(mesh) == 2)
  {
    output->SetPolys(cells);
  }
  else
  {
    output->SetLines(cells);
  }
  if ((mf_mesh_dimension(mesh) == 2 && count == 0) || mf_mesh_normals(mesh))
  {
    arrays->SetNormals(vtkMeshlessCopyArray<vtkDoubleArray>(
      vtkMeshlessArrayNames::Normals, mf_mesh_normals(mesh), 3, count));
  }
  arrays->AddArray(vtkMeshlessCopyArray<vtkIntArray>(
    vtkMeshlessArrayNames::ComponentId, mf_mesh_components(mesh), 1, count));
}

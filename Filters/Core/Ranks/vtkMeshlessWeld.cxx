#include "Ranks/vtkMeshlessWeld.h"

#include <vtkCellArray.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <array>
#include <cmath>
#include <map>

namespace
{
bool Differ(vtkPointData* arrays, vtkIdType first, vtkIdType second)
{
  bool found = false;
  for (int a = 0; a < arrays->GetNumberOfArrays(); ++a)
  {
    vtkDataArray* array = arrays->GetArray(a);
    for (int c = 0; array && array != arrays->GetGhostArray() && c < array->GetNumberOfComponents();
         ++c)
    {
      found |= std::islessgreater(array->GetComponent(first, c), array->GetComponent(second, c));
    }
  }
  return found;
}

std::vector<vtkCellArray*> GetCells(vtkPointSet* mesh)
{
  if (auto* surface = vtkPolyData::SafeDownCast(mesh))
  {
    return { surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips() };
  }
  auto* solid = vtkUnstructuredGrid::SafeDownCast(mesh);
  if (!solid || solid->GetNumberOfCells() == 0 ||
    solid->GetDistinctCellTypesArray()->LookupTypedValue(VTK_POLYHEDRON) >= 0)
  {
    return {};
  }
  return { solid->GetCells() };
}
}

void vtkMeshlessWeld(vtkPointSet* mesh, const std::vector<vtkIdType>& ends, bool keepsCracks)
{
  const std::vector<vtkCellArray*> cells = GetCells(mesh);
  if (cells.empty())
  {
    return;
  }
  // Not one of VTK's locators: their uniform bins take quadratic time on a mesh with wall layers.
  std::map<std::array<double, 3>, vtkIdType> firstAt;
  std::vector<vtkIdType> numbers;
  vtkNew<vtkIdList> kept;
  for (const vtkIdType end : ends)
  {
    const vtkIdType earlier = kept->GetNumberOfIds();
    for (auto i = static_cast<vtkIdType>(numbers.size()); i < end; ++i)
    {
      std::array<double, 3> x{};
      mesh->GetPoint(i, x.data());
      const vtkIdType next = kept->GetNumberOfIds();
      const vtkIdType first =
        std::isnan(x[0] + x[1] + x[2]) ? next : firstAt.emplace(x, next).first->second;
      const bool joins =
        first < earlier && !(keepsCracks && Differ(mesh->GetPointData(), kept->GetId(first), i));
      numbers.push_back(joins ? first : kept->InsertNextId(i));
    }
  }
  for (vtkCellArray* some : cells)
  {
    vtkDataArray* corners = some->GetConnectivityArray();
    for (vtkIdType i = 0; i < corners->GetNumberOfValues(); ++i)
    {
      corners->SetTuple1(i, static_cast<double>(numbers[std::llround(corners->GetTuple1(i))]));
    }
  }
  vtkNew<vtkPoints> points;
  points->SetDataType(mesh->GetPoints()->GetDataType());
  points->SetNumberOfPoints(kept->GetNumberOfIds());
  mesh->GetPoints()->GetPoints(kept, points);
  vtkNew<vtkPointData> arrays;
  arrays->CopyAllOn();
  arrays->CopyAllocate(mesh->GetPointData(), kept->GetNumberOfIds());
  for (vtkIdType i = 0; i < kept->GetNumberOfIds(); ++i)
  {
    arrays->CopyData(mesh->GetPointData(), kept->GetId(i), i);
  }
  mesh->SetPoints(points);
  mesh->GetPointData()->ShallowCopy(arrays);
}

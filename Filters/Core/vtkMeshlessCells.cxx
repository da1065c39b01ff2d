#include "vtkMeshlessCells.h"

#include "vtkMeshlessCall.h"
#include "vtkMeshlessCellList.h"
#include "vtkMeshlessSamples.h"

#include <vtkCellArray.h>
#include <vtkCellTypes.h>
#include <vtkImageData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace
{
// Those of a mesh that has nothing to cut or to leave out, or null.
vtkCellArray* GetPlainTriangles(vtkDataObject* data)
{
  auto* mesh = vtkPolyData::SafeDownCast(data);
  return mesh && mesh->GetNumberOfPolys() == mesh->GetNumberOfCells() &&
      !mesh->GetCellGhostArray() && !mesh->GetPointGhostArray() &&
      mesh->GetPolys()->IsHomogeneous() == 3
    ? mesh->GetPolys()
    : nullptr;
}
}

vtkMeshlessCells::vtkMeshlessCells(vtkDataObject* data, int dimension)
{
  if (vtkCellArray* triangles = dimension == 2 ? GetPlainTriangles(data) : nullptr)
  {
    this->Points =
      vtkMeshlessSamples(data, vtkDataObject::POINT, vtkMeshlessSamples::ALL).GetPositions(true);
    this->Count = triangles->GetNumberOfCells();
    triangles->Visit(
      [this](auto& state)
      {
        this->Corners.assign(
          state.GetConnectivity()->Begin(), state.GetConnectivity()->Begin() + 3 * this->Count);
      });
    return;
  }
  const vtkMeshlessCellList cells(data);
  const mf_cell_list list = cells.Get();
  vtkMeshlessHandle<mf_simplices> simplices(nullptr, mf_simplices_destroy);
  const vtkMeshlessCall silent(nullptr); // which leaves the progress as it is
  silent.Make(simplices, mf_cut_cells, &list, dimension);
  this->Points = cells.GetPoints();
  this->Count = mf_simplices_count(simplices.get());
  const int64_t* corners = mf_simplices_corners(simplices.get());
  this->Corners.assign(corners, corners + this->Count * (dimension + 1));
}

int vtkMeshlessCells::GetDimension(vtkDataObject* data)
{
  int dimension = 0;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(data))
  {
    vtkNew<vtkCellTypes> types;
    if (auto* mesh = vtkPolyData::SafeDownCast(block))
    {
      types->InsertNextType(mesh->GetNumberOfPolys() + mesh->GetNumberOfStrips() > 0 ? VTK_TRIANGLE
          : mesh->GetNumberOfLines() > 0                                             ? VTK_LINE
                                                                                     : VTK_VERTEX);
    }
    else if (auto* image = vtkImageData::SafeDownCast(block))
    {
      dimension = std::max(dimension, image->GetDataDimension());
    }
    else if (auto* solid = vtkUnstructuredGrid::SafeDownCast(block);
             solid && solid->GetNumberOfCells() > 0)
    {
      vtkUnsignedCharArray* distinct = solid->GetDistinctCellTypesArray();
      std::for_each(distinct->Begin(), distinct->End(),
        [&](unsigned char type) { types->InsertNextType(type); });
    }
    else
    {
      block->vtkDataSet::GetCellTypes(types);
    }
    for (vtkIdType i = 0; i < types->GetNumberOfTypes(); ++i)
    {
      dimension = std::max(dimension, vtkCellTypes::GetDimension(types->GetCellType(i)));
    }
  }
  return dimension;
}

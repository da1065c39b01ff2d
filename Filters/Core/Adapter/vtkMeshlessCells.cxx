#include "Adapter/vtkMeshlessCells.h"

#include "Adapter/vtkMeshlessCellList.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessCall.h"

#include <vtkCellArray.h>
#include <vtkDataArrayRange.h>
#include <vtkGenericCell.h>
#include <vtkImageData.h>
#include <vtkPolyData.h>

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

// False unless the array is a plain one of this type.
template <typename T>
bool Assign(vtkDataArray* array, std::vector<int64_t>& to)
{
  auto* plain = vtkAOSDataArrayTemplate<T>::FastDownCast(array);
  if (plain)
  {
    to.assign(plain->GetPointer(0), plain->GetPointer(0) + plain->GetNumberOfValues());
  }
  return plain != nullptr;
}

int GetBlockDimension(vtkDataSet* block)
{
  if (auto* mesh = vtkPolyData::SafeDownCast(block))
  {
    return mesh->GetNumberOfPolys() + mesh->GetNumberOfStrips() > 0 ? 2
                                                                    : mesh->GetNumberOfLines() > 0;
  }
  if (auto* image = vtkImageData::SafeDownCast(block))
  {
    return image->GetDataDimension();
  }
  int dimension = 0;
  vtkNew<vtkGenericCell> cell;
  for (vtkIdType i = 0; i < block->GetNumberOfCells() && dimension < 3; ++i)
  {
    cell->SetCellType(block->GetCellType(i));
    dimension = std::max(dimension, cell->GetCellDimension());
  }
  return dimension;
}

}

vtkMeshlessCells::vtkMeshlessCells(vtkDataObject* data, int dimension)
{
  if (vtkCellArray* triangles = dimension == 2 ? GetPlainTriangles(data) : nullptr)
  {
    this->Points =
      vtkMeshlessSamples(data, vtkDataObject::POINT, vtkMeshlessSamples::ALL).GetPositions(true);
    this->Count = triangles->GetNumberOfCells();
    vtkDataArray* corners = triangles->GetConnectivityArray();
    if (!Assign<vtkTypeInt64>(corners, this->Corners) &&
      !Assign<vtkTypeInt32>(corners, this->Corners))
    {
      const auto values = vtk::DataArrayValueRange<1>(corners);
      this->Corners.assign(values.cbegin(), values.cend());
    }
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
    dimension = std::max(dimension, GetBlockDimension(block));
  }
  return dimension;
}

#include "Ranks/vtkMeshlessMerge.h"

#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Ranks/vtkMeshlessWeld.h"

#include <vtkAppendDataSets.h>
#include <vtkCellData.h>
#include <vtkDataSetAttributesFieldList.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredData.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <array>

namespace
{
using Extent = std::array<int, 6>;

Extent ExtentOf(vtkDataSet* data, int association)
{
  Extent extent{};
  data->GetInformation()->Get(vtkDataObject::DATA_EXTENT(), extent.data());
  if (association == vtkDataObject::CELL)
  {
    vtkStructuredData::GetCellExtentFromPointExtent(Extent(extent).data(), extent.data());
  }
  return extent;
}

// Visits each of a piece's points or cells with its number there and in the whole.
template <typename Visit>
void ForEach(vtkDataSet* piece, vtkDataSet* whole, int association, Visit visit)
{
  const Extent from = ExtentOf(piece, association);
  Extent to = ExtentOf(whole, association);
  const vtkIdType count = piece->GetNumberOfElements(association);
  for (vtkIdType i = 0; i < count; ++i)
  {
    int node[3];
    vtkStructuredData::ComputePointStructuredCoordsForExtent(i, from.data(), node);
    if (node[0] <= to[1] && node[1] <= to[3] && node[2] <= to[5])
    {
      visit(i, vtkStructuredData::ComputePointIdForExtent(to.data(), node), node);
    }
  }
}

// False if the pieces leave a gap.
bool CopyArrays(const vtkMeshlessPieces& pieces, vtkDataSet* whole, int association)
{
  vtkDataSetAttributesFieldList common;
  for (vtkDataSet* piece : pieces)
  {
    common.IntersectFieldList(piece->GetAttributes(association));
  }
  const vtkIdType count = vtkStructuredData::GetNumberOfPoints(ExtentOf(whole, association).data());
  vtkDataSetAttributes* arrays = whole->GetAttributes(association);
  arrays->CopyAllOn();
  arrays->CopyAllocate(common, count);
  std::vector<bool> isFilled(count);
  for (size_t p = 0; p < pieces.size(); ++p)
  {
    vtkUnsignedCharArray* ghosts = pieces[p]->GetGhostArray(association);
    ForEach(pieces[p], whole, association,
      [&](vtkIdType from, vtkIdType to, const int*)
      {
        static_assert(
          int{ vtkDataSetAttributes::DUPLICATEPOINT } == vtkDataSetAttributes::DUPLICATECELL);
        if (!ghosts || !(ghosts->GetValue(from) & vtkDataSetAttributes::DUPLICATEPOINT))
        {
          arrays->CopyData(
            common, pieces[p]->GetAttributes(association), static_cast<int>(p), from, to);
          isFilled[to] = true;
        }
      });
  }
  return std::find(isFilled.begin(), isFilled.end(), false) == isFilled.end();
}

void SetStructure(const vtkMeshlessPieces& pieces, Extent extent, vtkDataSet* whole)
{
  if (auto* image = vtkImageData::SafeDownCast(whole))
  {
    image->CopyStructure(pieces.front());
    image->SetExtent(extent.data());
  }
  else if (auto* grid = vtkStructuredGrid::SafeDownCast(whole))
  {
    grid->SetExtent(extent.data());
    vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    points->SetNumberOfPoints(vtkStructuredData::GetNumberOfPoints(extent.data()));
    for (vtkDataSet* piece : pieces)
    {
      ForEach(piece, whole, vtkDataObject::POINT,
        [&](vtkIdType from, vtkIdType to, const int*)
        { points->SetPoint(to, piece->GetPoint(from)); });
    }
    grid->SetPoints(points);
  }
  else if (auto* axes = vtkRectilinearGrid::SafeDownCast(whole))
  {
    axes->SetExtent(extent.data());
    vtkNew<vtkDoubleArray> along[3];
    for (vtkDataSet* piece : pieces)
    {
      ForEach(piece, whole, vtkDataObject::POINT,
        [&](vtkIdType from, vtkIdType, const int* node)
        {
          for (size_t a = 0; a < 3; ++a)
          {
            along[a]->InsertValue(node[a] - extent[2 * a], piece->GetPoint(from)[a]);
          }
        });
    }
    axes->SetXCoordinates(along[0]);
    axes->SetYCoordinates(along[1]);
    axes->SetZCoordinates(along[2]);
  }
}

// Null unless the pieces tile one grid.
vtkSmartPointer<vtkDataSet> MergeGrids(const vtkMeshlessPieces& pieces)
{
  vtkDataSet* first = pieces.front();
  if (!first->IsA("vtkImageData") && !first->IsA("vtkStructuredGrid") &&
    !first->IsA("vtkRectilinearGrid"))
  {
    return nullptr;
  }
  Extent extent = ExtentOf(first, vtkDataObject::POINT);
  vtkIdType points = 0;
  for (vtkDataSet* piece : pieces)
  {
    auto* image = vtkImageData::SafeDownCast(piece);
    auto* firstImage = vtkImageData::SafeDownCast(first);
    if (firstImage ? !image || !vtkMeshlessAreAligned(image, firstImage)
                   : !piece->IsA(first->GetClassName()))
    {
      return nullptr;
    }
    const Extent own = ExtentOf(piece, vtkDataObject::POINT);
    for (size_t i = 0; i < 6; ++i)
    {
      extent[i] = i % 2 ? std::max(extent[i], own[i]) : std::min(extent[i], own[i]);
    }
    points += piece->GetNumberOfPoints();
  }
  // Grids that each number their nodes from 0 are not pieces of one.
  if (points < vtkStructuredData::GetNumberOfPoints(extent.data()) ||
    (!first->IsA("vtkImageData") && extent == ExtentOf(first, vtkDataObject::POINT)))
  {
    return nullptr;
  }
  auto whole = vtk::TakeSmartPointer(first->NewInstance());
  SetStructure(pieces, extent, whole);
  return CopyArrays(pieces, whole, vtkDataObject::POINT) &&
      CopyArrays(pieces, whole, vtkDataObject::CELL)
    ? whole
    : nullptr;
}

vtkSmartPointer<vtkDataSet> MergeMeshes(const vtkMeshlessPieces& pieces, bool keepsCracks)
{
  vtkNew<vtkAppendDataSets> append;
  append->SetOutputDataSetType(std::all_of(pieces.begin(), pieces.end(), vtkPolyData::SafeDownCast)
      ? VTK_POLY_DATA
      : VTK_UNSTRUCTURED_GRID);
  std::vector<vtkIdType> ends;
  for (vtkDataSet* piece : pieces)
  {
    const auto real = vtk::TakeSmartPointer(piece->NewInstance());
    piece->HasAnyGhostCells() ? real->DeepCopy(piece) : real->ShallowCopy(piece);
    auto* mesh = vtkPolyData::SafeDownCast(real);
    auto* solid = vtkUnstructuredGrid::SafeDownCast(real);
    if (piece->HasAnyGhostCells() && (mesh || solid))
    {
      mesh ? mesh->RemoveGhostCells() : solid->RemoveGhostCells();
    }
    // A point that two pieces share is a ghost in one, but the cells there need it.
    if (vtkUnsignedCharArray* ghosts =
          real->GetNumberOfCells() > 0 ? real->GetPointGhostArray() : nullptr)
    {
      vtkNew<vtkUnsignedCharArray> hidden;
      hidden->DeepCopy(ghosts);
      std::transform(ghosts->Begin(), ghosts->End(), hidden->Begin(),
        [](unsigned char flags) { return flags & ~vtkDataSetAttributes::DUPLICATEPOINT; });
      real->GetPointData()->AddArray(hidden);
    }
    append->AddInputData(real);
    ends.push_back((ends.empty() ? 0 : ends.back()) + real->GetNumberOfPoints());
  }
  append->Update();
  vtkPointSet* whole = append->GetOutput();
  if (whole->GetNumberOfPoints() == ends.back() && ends.back() > ends.front() &&
    vtkMeshlessCells::GetDimension(whole) > 0)
  {
    vtkMeshlessWeld(whole, ends, keepsCracks);
  }
  return whole;
}
}

vtkSmartPointer<vtkDataSet> vtkMeshlessMerge(const vtkMeshlessPieces& pieces, bool keepsCracks)
{
  if (pieces.size() < 2)
  {
    return pieces.empty() ? nullptr : pieces.front();
  }
  vtkSmartPointer<vtkDataSet> whole = MergeGrids(pieces);
  whole = whole ? whole : MergeMeshes(pieces, keepsCracks);
  whole->GetFieldData()->ShallowCopy(pieces.front()->GetFieldData());
  return whole;
}

#include "Adapter/vtkMeshlessCellList.h"

#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <vtkCell.h>

#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkPoints.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace
{
// True for images of one spacing that fill their box.
bool AreOneGrid(const std::vector<vtkDataSet*>& blocks)
{
  auto* first = vtkImageData::SafeDownCast(blocks.front());
  vtkBoundingBox box;
  double cells = 0;
  for (vtkDataSet* block : blocks)
  {
    auto* image = vtkImageData::SafeDownCast(block);
    if (!image || !first ||
      !std::equal(image->GetSpacing(), image->GetSpacing() + 3, first->GetSpacing()))
    {
      return false;
    }
    box.AddBounds(image->GetBounds());
    cells += static_cast<double>(image->GetNumberOfCells());
  }
  double room = 1;
  for (int a = 0; a < 3; ++a)
  {
    room *= box.GetLength(a) > 0 ? box.GetLength(a) / std::abs(first->GetSpacing()[a]) : 1;
  }
  return blocks.size() == 1 || cells > room - 0.5;
}
}

bool vtkMeshlessCellList::IsMesh(vtkDataObject* data)
{
  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(data);
  vtkIdType lead = 0; // of the points in blocks with faces or solids
  for (vtkDataSet* block : blocks)
  {
    lead += (vtkMeshlessCells::GetDimension(block) >= 2 ? 1 : -1) * block->GetNumberOfPoints();
  }
  return lead > 0 && !AreOneGrid(blocks);
}

vtkMeshlessCellList::vtkMeshlessCellList(vtkDataObject* data)
  : Points(
      vtkMeshlessSamples(data, vtkDataObject::POINT, vtkMeshlessSamples::ALL).GetPositions(true))
{
  // Room for hexahedra. What smaller cells leave untouched takes no memory.
  const vtkIdType total = data->GetNumberOfElements(vtkDataObject::CELL);
  this->Corners.reserve(8 * total);
  this->Cells.reserve(total);
  this->Shapes.reserve(total);
  vtkNew<vtkIdList> points;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(data))
  {
    const vtkIdType count = block->GetNumberOfCells();
    this->PointCount = block->GetNumberOfPoints();
    const std::vector<bool> isHidden = vtkMeshlessSamples::FindHiddenCells(block);
    for (vtkIdType i = 0; i < count; ++i, ++this->Cell)
    {
      if (isHidden.empty() || !isHidden[i])
      {
        this->AddCell(block, i, points);
      }
    }
    this->FirstPoint += this->PointCount;
  }
}

mf_cell_list vtkMeshlessCellList::Get(vtkDoubleArray* centres) const
{
  return { this->Points->GetNumberOfTuples(), this->Points->GetPointer(0),
    static_cast<int64_t>(this->Shapes.size()), this->Shapes.data(),
    static_cast<int64_t>(this->Corners.size()), this->Corners.data(),
    centres ? centres->GetNumberOfTuples() : 0, centres ? centres->GetPointer(0) : nullptr,
    centres ? this->Cells.data() : nullptr };
}

void vtkMeshlessCellList::Add(mf_cell_shape shape, const vtkIdType* begin, const vtkIdType* end)
{
  this->Shapes.push_back(shape);
  this->Cells.push_back(this->Cell);
  const auto first = this->Corners.insert(this->Corners.end(), begin, end);
  std::for_each(
    first, this->Corners.end(), [offset = this->FirstPoint](int64_t& point) { point += offset; });
}

void vtkMeshlessCellList::Add(mf_cell_shape shape, std::initializer_list<vtkIdType> points)
{
  this->Add(shape, points.begin(), points.end());
}

void vtkMeshlessCellList::AddPolyhedron(const std::vector<Face>& faces)
{
  this->Add(MF_CELL_POLYHEDRON, {});
  this->Corners.push_back(static_cast<int64_t>(faces.size()));
  for (const Face& face : faces)
  {
    this->Corners.push_back(static_cast<int64_t>(face.size()));
    for (const vtkIdType point : face)
    {
      this->Corners.push_back(this->FirstPoint + point);
    }
  }
}

void vtkMeshlessCellList::AddCell(vtkDataSet* block, vtkIdType cell, vtkIdList* points)
{
  const int type = block->GetCellType(cell);
  if (type < VTK_TRIANGLE)
  {
    return;
  }
  vtkIdType count = 0;
  const vtkIdType* p = nullptr;
  block->GetCellPoints(cell, count, p, points);
  if (std::any_of(
        p, p + count, [n = this->PointCount](vtkIdType point) { return point < 0 || point >= n; }))
  {
    throw std::runtime_error(
      "Cell " + std::to_string(cell) + " names a point that does not exist. Repair the mesh.");
  }
  static const struct
  {
    int Type, Count;
    mf_cell_shape Shape;
  } linear[] = { { VTK_HEXAHEDRON, 8, MF_CELL_HEXAHEDRON }, { VTK_TETRA, 4, MF_CELL_TETRAHEDRON },
    { VTK_TRIANGLE, 3, MF_CELL_TRIANGLE }, { VTK_QUAD, 4, MF_CELL_QUADRILATERAL },
    { VTK_VOXEL, 8, MF_CELL_HEXAHEDRON }, { VTK_PIXEL, 4, MF_CELL_QUADRILATERAL },
    { VTK_WEDGE, 6, MF_CELL_WEDGE }, { VTK_PYRAMID, 5, MF_CELL_PYRAMID } };
  const auto* known = std::find_if(
    std::begin(linear), std::end(linear), [type](const auto& entry) { return entry.Type == type; });
  if (known != std::end(linear) && count == known->Count)
  {
    this->Add(known->Shape, p, p + count);
    for (vtkIdType c = 1; (type == VTK_PIXEL || type == VTK_VOXEL) && c < count; c += 4)
    {
      std::iter_swap(this->Corners.end() - c, this->Corners.end() - c - 1);
    }
  }
  else if (known == std::end(linear) && count >= 3)
  {
    this->AddOther(block->GetCell(cell));
  }
}

void vtkMeshlessCellList::AddOther(vtkCell* cell)
{
  const int dimension = cell->GetCellDimension();
  if (dimension >= 2 && !cell->IsLinear())
  {
    vtkMeshlessAddSubcells(cell, *this);
  }
  else if (dimension == 3 && cell->GetCellType() != VTK_CONVEX_POINT_SET)
  {
    std::vector<Face> faces;
    for (int f = 0; f < cell->GetNumberOfFaces(); ++f)
    {
      vtkIdList* points = cell->GetFace(f)->GetPointIds();
      faces.emplace_back(points->begin(), points->end());
    }
    this->AddPolyhedron(faces);
  }
  else if (dimension >= 2)
  {
    vtkNew<vtkIdList> corners;
    vtkNew<vtkPoints> positions;
    cell->Triangulate(0, corners, positions);
    for (vtkIdType i = 0; i + dimension < corners->GetNumberOfIds(); i += dimension + 1)
    {
      this->Add(dimension == 2 ? MF_CELL_TRIANGLE : MF_CELL_TETRAHEDRON, corners->begin() + i,
        corners->begin() + i + dimension + 1);
    }
  }
}

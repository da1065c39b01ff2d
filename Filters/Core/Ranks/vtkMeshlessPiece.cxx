#include "Ranks/vtkMeshlessPiece.h"

#include "Adapter/vtkMeshlessCellList.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Calls/vtkMeshlessTeam.h"

#include <meshless/sampling_grid.h>

#include <vtkDataSetAttributes.h>
#include <vtkStructuredData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

vtkMeshlessPiece::vtkMeshlessPiece(
  const vtkMeshlessCall& call, const vtkMeshlessOutline& outline, int association)
  : Team(outline.Team)
  , Mesh(outline.UsesCells ? outline.Input : nullptr)
  , Samples(outline.Input, association,
      outline.UsesCells                  ? vtkMeshlessSamples::IN_CELLS
        : !outline.Team || outline.Image ? vtkMeshlessSamples::VISIBLE_OR_GRID
                                         : vtkMeshlessSamples::VISIBLE)
  , Arrays(outline.Arrays, association)
  , Total(Samples.GetCount())
  , BlankedTotal(Samples.GetBlankedCount())
{
  if (!this->Team)
  {
    return;
  }
  if (outline.Image)
  {
    this->ListNodes(outline.Image, association);
  }
  if (association == vtkDataObject::POINT && outline.IsOneDataSet && outline.CellDimension > 0)
  {
    this->DropCopies(call);
  }
  if (this->Kept)
  {
    this->Total = static_cast<vtkIdType>(this->Kept->size());
    this->BlankedTotal = std::count_if(this->Kept->begin(), this->Kept->end(),
      [this](vtkIdType i) { return this->Samples.IsBlanked(i); });
  }
  this->Total = static_cast<vtkIdType>(this->Team->Sum(static_cast<double>(this->Total)));
  this->BlankedTotal =
    static_cast<vtkIdType>(this->Team->Sum(static_cast<double>(this->BlankedTotal)));
  if (outline.Image && this->Total == outline.Image->GetNumberOfElements(association))
  {
    this->Grid = vtkMeshlessSamples::GetGridOf(outline.Image, association);
  }
}

void vtkMeshlessPiece::ListNodes(vtkImageData* whole, int association)
{
  this->Kept.emplace();
  vtkImageData* own = this->Samples.GetImage();
  if (!own)
  {
    return;
  }
  const mf_grid all = vtkMeshlessSamples::GetGridOf(whole, association);
  const mf_grid some = vtkMeshlessSamples::GetGridOf(own, association);
  vtkUnsignedCharArray* ghosts = own->GetGhostArray(association);
  for (vtkIdType i = 0; i < this->Samples.GetCount(); ++i)
  {
    int64_t node = 0;
    bool isOwn = !ghosts || !(ghosts->GetValue(i) & vtkDataSetAttributes::DUPLICATEPOINT);
    for (int64_t a = 0, rest = i, stride = 1; a < 3;
         rest /= some.nodes[a], stride *= all.nodes[a++])
    {
      const int64_t along =
        rest % some.nodes[a] + own->GetExtent()[2 * a] - whole->GetExtent()[2 * a];
      isOwn &= along < all.nodes[a];
      node += stride * along;
    }
    this->Nodes.push_back(node);
    if (isOwn)
    {
      this->Kept->push_back(i);
    }
  }
}

void vtkMeshlessPiece::DropCopies(const vtkMeshlessCall& call)
{
  const auto points = this->Select(this->Samples.GetPositions(this->Samples.GetImage()));
  std::vector<unsigned char> isCopy(points->GetNumberOfTuples());
  call.Check(mf_find_copies(call.Context(), this->Team->Get(), points->GetNumberOfTuples(),
    points->GetPointer(0), isCopy.data()));
  std::vector<vtkIdType> kept;
  for (vtkIdType i = 0; i < points->GetNumberOfTuples(); ++i)
  {
    if (!isCopy[i])
    {
      kept.push_back(this->Kept ? (*this->Kept)[i] : i);
    }
  }
  this->Kept = std::move(kept);
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessPiece::Select(vtkDoubleArray* all) const
{
  return this->Kept
    ? vtkMeshlessSelect(nullptr, all->GetPointer(0), all->GetNumberOfComponents(), *this->Kept)
    : vtk::MakeSmartPointer(all);
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessPiece::GetValues(const std::string& name) const
{
  if (!this->Arrays.Has(name))
  {
    return nullptr;
  }
  if (!this->Team)
  {
    return this->Samples.GetValues(name);
  }
  const auto like = this->Arrays.GetValues(name);
  vtkSmartPointer<vtkDoubleArray> values;
  if (this->Samples.Has(name))
  {
    values = this->Samples.GetValues(name);
  }
  else
  {
    values = vtkMeshlessNewArray<vtkDoubleArray>(
      nullptr, like->GetNumberOfComponents(), this->Samples.GetCount());
    values->FillValue(NAN);
  }
  return this->Select(values);
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessPiece::GetCodes(
  const std::string& name, std::vector<std::string>& strings) const
{
  std::set<std::string> all = this->Samples.GetStrings(name);
  if (this->Team)
  {
    std::string own;
    for (const std::string& one : all)
    {
      own += one + '\0';
    }
    for (const std::string& others : this->Team->Gather(own, true))
    {
      std::istringstream list(others);
      for (std::string one; std::getline(list, one, '\0');)
      {
        all.insert(one);
      }
    }
  }
  strings.assign(all.begin(), all.end());
  return this->Select(this->Samples.GetCodes(name, strings));
}

vtkMeshlessHandle<mf_geometry> vtkMeshlessPiece::CreateGeometry(
  const vtkMeshlessCall& call, const mf_options* options, const vtkMeshlessRegion& region) const
{
  vtkMeshlessHandle<mf_geometry> geometry(nullptr, mf_geometry_destroy);
  if (this->Mesh)
  {
    const vtkMeshlessCellList cells(this->Mesh);
    const auto centres = this->Samples.GetAssociation() == vtkDataObject::CELL
      ? this->Samples.GetPositions(true)
      : nullptr;
    const mf_cell_list list = cells.Get(centres);
    call.Make(geometry, mf_geometry_create_cells, options, &list);
    return geometry;
  }
  mf_grid grid;
  if (!this->Team && this->Samples.GetGrid(grid))
  {
    call.Make(geometry, mf_geometry_create_grid, options, &grid);
    return geometry;
  }
  const auto points = this->Grid ? nullptr : this->Select(this->Samples.GetPositions());
  if (!this->Team)
  {
    call.Make(
      geometry, mf_geometry_create, options, 3, points->GetNumberOfTuples(), points->GetPointer(0));
    return geometry;
  }
  std::vector<int64_t> nodes;
  for (size_t i = 0; !points && i < this->Kept->size(); ++i)
  {
    nodes.push_back(this->Nodes[(*this->Kept)[i]]);
  }
  const mf_piece piece{ points ? points->GetNumberOfTuples() : static_cast<int64_t>(nodes.size()),
    points ? points->GetPointer(0) : nullptr, this->Grid ? &*this->Grid : nullptr, nodes.data(),
    region.Bounds ? region.Bounds->data() : nullptr, region.Resolution };
  call.Make(geometry, mf_geometry_create_shared, options, this->Team->Get(), &piece);
  return geometry;
}

mf_grid vtkMeshlessPiece::ChooseGrid(const vtkMeshlessCall& call, const mf_options* options,
  vtkDoubleArray* values, const double bounds[6], const int64_t nodes[3]) const
{
  mf_grid given = this->Grid.value_or(mf_grid{});
  const bool isGrid = this->Team ? this->Grid.has_value() : this->Samples.GetGrid(given);
  const auto points = isGrid ? nullptr : this->Select(this->Samples.GetPositions());
  const mf_piece piece{ this->Kept ? static_cast<int64_t>(this->Kept->size())
                                   : this->Samples.GetCount(),
    points ? points->GetPointer(0) : nullptr, isGrid ? &given : nullptr, nullptr, nullptr, 0 };
  const mf_array array{ nullptr, values ? values->GetNumberOfComponents() : 0,
    values ? values->GetPointer(0) : nullptr };
  mf_grid grid;
  call.Check(mf_grid_for_samples(call.Context(), options, this->Team ? this->Team->Get() : nullptr,
    &piece, values ? &array : nullptr, bounds, nodes, &grid));
  return grid;
}

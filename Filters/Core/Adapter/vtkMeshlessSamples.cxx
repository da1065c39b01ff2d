#include "Adapter/vtkMeshlessSamples.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"

#include <vtkCellCenters.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkDataSetAttributesFieldList.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkMatrix4x4.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace
{
std::string NameOf(vtkDataSetAttributes* attributes, int index)
{
  const char* name = attributes->GetArrayName(index);
  return name && *name ? name : "Array" + std::to_string(index);
}

vtkDataArray* FindArray(vtkDataSetAttributes* attributes, const std::string& name)
{
  for (int i = 0; i < attributes->GetNumberOfArrays(); ++i)
  {
    if (NameOf(attributes, i) == name)
    {
      return attributes->GetArray(i);
    }
  }
  return nullptr;
}

using Flags = vtkDataSetAttributes;

// Marks the elements for whose value in the array `isMarked` holds.
template <typename Test>
void Mark(vtkDataArray* array, vtkIdType size, Test isMarked, std::vector<bool>& marks)
{
  for (vtkIdType i = 0; array && i < std::min(size, array->GetNumberOfTuples()); ++i)
  {
    if (isMarked(array->GetComponent(i, 0)))
    {
      marks.resize(size);
      marks[i] = true;
    }
  }
}

void MarkGhosts(vtkDataSet* data, int association, int flags, std::vector<bool>& marks)
{
  Mark(
    data->GetAttributes(association)->GetArray(Flags::GhostArrayName()),
    data->GetNumberOfElements(association),
    [flags](double mark) { return (static_cast<int>(mark) & flags) != 0; }, marks);
}

void MarkPointsOfBlankedCells(vtkDataSet* data, std::vector<bool>& marks)
{
  std::vector<bool> isBlanked;
  MarkGhosts(data, vtkDataObject::CELL, Flags::HIDDENCELL | Flags::REFINEDCELL, isBlanked);
  enum Use : unsigned char
  {
    BY_BLANKED = 1,
    BY_OTHERS = 2
  };
  std::vector<unsigned char> uses(isBlanked.empty() ? 0 : data->GetNumberOfPoints());
  vtkNew<vtkIdList> corners;
  for (size_t i = 0; i < isBlanked.size(); ++i)
  {
    data->GetCellPoints(static_cast<vtkIdType>(i), corners);
    for (const vtkIdType point : *corners)
    {
      uses.at(point) |= isBlanked[i] ? BY_BLANKED : BY_OTHERS;
    }
  }
  for (size_t point = 0; point < uses.size(); ++point)
  {
    if (uses[point] == BY_BLANKED)
    {
      marks.resize(uses.size());
      marks[point] = true;
    }
  }
}

std::vector<bool> FindIgnored(vtkDataSet* data, int association, bool keepsCopies)
{
  std::vector<bool> ignored;
  if (association == vtkDataObject::POINT)
  {
    MarkGhosts(
      data, association, Flags::HIDDENPOINT | (keepsCopies ? 0 : Flags::DUPLICATEPOINT), ignored);
    MarkPointsOfBlankedCells(data, ignored);
  }
  else
  {
    ignored = vtkMeshlessSamples::FindHiddenCells(data);
  }
  Mark(
    data->GetAttributes(association)->GetArray(vtkMeshlessArrayNames::ValidPointMask),
    data->GetNumberOfElements(association), [](double mark) { return mark == 0; }, ignored);
  return ignored;
}

bool IsMaskOfAnotherArray(vtkDataSetAttributes* attributes, const std::string& name)
{
  const size_t place = name.rfind(vtkMeshlessArrayNames::ValidSuffix);
  return place != std::string::npos && name.substr(place) == vtkMeshlessArrayNames::ValidSuffix &&
    attributes->HasArray(name.substr(0, place).c_str());
}

// The array, with NaN where its own mask rules it out.
vtkSmartPointer<vtkDataArray> Masked(vtkDataArray* array, vtkDataArray* mask)
{
  if (!array || !mask || mask->GetNumberOfTuples() != array->GetNumberOfTuples())
  {
    return array;
  }
  vtkNew<vtkDoubleArray> masked;
  masked->DeepCopy(array);
  for (vtkIdType i = 0; i < mask->GetNumberOfTuples(); ++i)
  {
    if (mask->GetComponent(i, 0) == 0)
    {
      masked->SetComponent(i, 0, NAN);
    }
  }
  return masked.Get();
}

vtkSmartPointer<vtkDoubleArray> AsDoubles(vtkDataArray* array)
{
  vtkSmartPointer<vtkDoubleArray> doubles = vtkDoubleArray::SafeDownCast(array);
  if (!doubles)
  {
    doubles = vtkSmartPointer<vtkDoubleArray>::New();
    doubles->DeepCopy(array);
  }
  return doubles;
}
}

vtkMeshlessSamples::vtkMeshlessSamples(vtkDataObject* data, int association, Layout layout)
  : Association(association)
{
  for (vtkDataSet* block : GetBlocks(data))
  {
    const vtkIdType size = block->GetNumberOfElements(association);
    if (size > 0)
    {
      this->Blocks.push_back({ block, size, FindIgnored(block, association, layout == IN_CELLS) });
    }
  }
  if (layout != VISIBLE && this->Blocks.size() == 1)
  {
    this->Image = vtkImageData::SafeDownCast(this->Blocks[0].Data);
  }
  this->KeepsPlaces = this->Image || layout >= ALL;
  for (const Block& block : this->Blocks)
  {
    const vtkIdType ignored = std::count(block.Ignored.begin(), block.Ignored.end(), true);
    this->BlankedCount += this->KeepsPlaces ? ignored : 0;
    this->Count += block.Size - (this->KeepsPlaces ? 0 : ignored);
  }
}

std::vector<vtkDataSet*> vtkMeshlessSamples::GetBlocks(vtkDataObject* data)
{
  std::vector<vtkDataSet*> blocks = vtkCompositeDataSet::GetDataSets(data);
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(),
                 [](vtkDataSet* block) { return block->GetNumberOfPoints() == 0; }),
    blocks.end());
  return blocks;
}

std::vector<bool> vtkMeshlessSamples::FindHiddenCells(vtkDataSet* data)
{
  std::vector<bool> cells;
  std::vector<bool> points;
  MarkGhosts(data, vtkDataObject::CELL,
    Flags::DUPLICATECELL | Flags::HIDDENCELL | Flags::REFINEDCELL, cells);
  MarkGhosts(data, vtkDataObject::POINT, Flags::HIDDENPOINT, points);
  vtkNew<vtkIdList> corners;
  for (vtkIdType i = 0; !points.empty() && i < data->GetNumberOfCells(); ++i)
  {
    data->GetCellPoints(i, corners);
    if (std::any_of(
          corners->begin(), corners->end(), [&](vtkIdType point) { return points.at(point); }))
    {
      cells.resize(data->GetNumberOfCells());
      cells[i] = true;
    }
  }
  return cells;
}

std::vector<std::string> vtkMeshlessSamples::GetArrayNames() const
{
  std::vector<std::string> names;
  for (const Block& block : this->Blocks)
  {
    vtkDataSetAttributes* attributes = block.Data->GetAttributes(this->Association);
    for (int i = 0; i < attributes->GetNumberOfArrays(); ++i)
    {
      const std::string name = NameOf(attributes, i);
      const bool internal = name == vtkDataSetAttributes::GhostArrayName() ||
        name == vtkMeshlessArrayNames::ValidPointMask || name.rfind("vtkOriginal", 0) == 0 ||
        IsMaskOfAnotherArray(attributes, name);
      if (attributes->GetArray(i) && !internal &&
        std::find(names.begin(), names.end(), name) == names.end())
      {
        names.push_back(name);
      }
    }
  }
  return names;
}

void vtkMeshlessSamples::CheckNames(vtkDataObject* data, std::vector<std::string> wanted,
  const std::string& optional, bool takesStrings)
{
  wanted.insert(wanted.end(), !optional.empty(), optional);
  std::vector<std::string> available;
  for (const int association : { vtkDataObject::POINT, vtkDataObject::CELL })
  {
    const vtkMeshlessSamples samples(data, association);
    for (const auto& names : { samples.GetArrayNames(),
           takesStrings ? samples.GetStringNames() : std::vector<std::string>() })
    {
      available.insert(available.end(), names.begin(), names.end());
    }
  }
  std::string all;
  for (const std::string& name : available)
  {
    all += (all.empty() ? "'" : ", '") + name + "'";
  }
  if (all.empty())
  {
    throw std::runtime_error("The input has no numeric point or cell array to fit. "
                             "Add one, for example with the Calculator filter.");
  }
  const auto missing = std::find_if(wanted.begin(), wanted.end(),
    [&](const std::string& name)
    { return std::count(available.begin(), available.end(), name) == 0; });
  if (missing != wanted.end())
  {
    throw std::runtime_error(
      "The input has no numeric array '" + *missing + "'. Choose from " + all + ".");
  }
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessSamples::GetComponent(
  vtkDoubleArray* array, int component)
{
  if (component < 0 || component >= array->GetNumberOfComponents())
  {
    throw std::runtime_error("The component is " + std::to_string(component) + ". Use 0 to " +
      std::to_string(array->GetNumberOfComponents() - 1) + ".");
  }
  if (array->GetNumberOfComponents() == 1)
  {
    return array;
  }
  auto one = vtkMeshlessNewArray<vtkDoubleArray>(nullptr, 1, array->GetNumberOfTuples());
  one->CopyComponent(0, array, component);
  return one;
}

bool vtkMeshlessSamples::Has(const std::string& name) const
{
  const std::vector<std::string> names = this->GetArrayNames();
  return std::find(names.begin(), names.end(), name) != names.end();
}

vtkDataArray* vtkMeshlessSamples::GetFirst(const std::string& name) const
{
  vtkDataArray* array = nullptr;
  for (auto block = this->Blocks.begin(); !array && block != this->Blocks.end(); ++block)
  {
    array = FindArray(block->Data->GetAttributes(this->Association), name);
  }
  return array;
}

void vtkMeshlessSamples::CopyTuples(const int64_t* samples, vtkIdType count,
  vtkDataSetAttributes* to, const std::string& without) const
{
  vtkDataSetAttributesFieldList common(static_cast<int>(this->Blocks.size()));
  std::vector<vtkSmartPointer<vtkDataSetAttributes>> sources;
  std::vector<std::pair<int, vtkIdType>> origins;
  for (const Block& block : this->Blocks)
  {
    sources.push_back(vtkSmartPointer<vtkDataSetAttributes>::New());
    sources.back()->ShallowCopy(block.Data->GetAttributes(this->Association));
    if (!without.empty())
    {
      sources.back()->RemoveArray(without.c_str());
    }
    common.IntersectFieldList(sources.back());
    for (int a = 0; a < sources.back()->GetNumberOfArrays(); ++a)
    {
      if (sources.back()->GetAbstractArray(a)->GetNumberOfTuples() < block.Size)
      {
        throw std::runtime_error("The array '" + NameOf(sources.back(), a) +
          "' has fewer values than there are samples. Repair or remove it.");
      }
    }
    for (vtkIdType i = 0; count > 0 && i < block.Size; ++i)
    {
      if (this->KeepsPlaces || block.Ignored.empty() || !block.Ignored[i])
      {
        origins.emplace_back(sources.size() - 1, i);
      }
    }
  }
  to->CopyAllocate(common, count);
  for (vtkIdType i = 0; i < count && to->GetNumberOfArrays() > 0; ++i)
  {
    const auto [source, id] = origins[samples[i]];
    to->CopyData(common, sources[source], source, id, i);
  }
}

void vtkMeshlessSamples::CopyTo(vtkPolyData* output) const
{
  vtkMeshlessSetPoints(output, this->GetPositions());
  vtkMeshlessSetVertices(output);
  std::vector<int64_t> all(this->Count);
  std::iota(all.begin(), all.end(), 0);
  this->CopyTuples(all.data(), this->Count, output->GetPointData());
}

std::string vtkMeshlessSamples::GetNormalsName() const
{
  const std::string active = this->GetActiveName(vtkDataSetAttributes::NORMALS);
  return active.empty() && this->Has(vtkMeshlessArrayNames::Normals)
    ? vtkMeshlessArrayNames::Normals
    : active;
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessSamples::GetNormals() const
{
  const std::string name = this->GetNormalsName();
  return this->Has(name) && this->GetFirst(name)->GetNumberOfComponents() == 3
    ? this->GetValues(name)
    : nullptr;
}

std::string vtkMeshlessSamples::GetActiveName(int attribute) const
{
  for (const Block& block : this->Blocks)
  {
    vtkDataSetAttributes* attributes = block.Data->GetAttributes(this->Association);
    std::array<int, vtkDataSetAttributes::NUM_ATTRIBUTES> indices{};
    attributes->GetAttributeIndices(indices.data());
    if (indices.at(attribute) >= 0)
    {
      return NameOf(attributes, indices.at(attribute));
    }
  }
  return "";
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessSamples::Join(
  const std::vector<vtkSmartPointer<vtkDataArray>>& arrays, int components, bool whole) const
{
  if (arrays.size() == 1 && (whole || this->Blocks[0].Ignored.empty()))
  {
    return AsDoubles(arrays[0]);
  }
  auto joined = vtkMeshlessNewArray<vtkDoubleArray>(nullptr, components, this->Count);
  joined->FillValue(NAN);
  vtkIdType next = 0;
  for (size_t b = 0; b < arrays.size(); ++b)
  {
    const Block& block = this->Blocks[b];
    for (vtkIdType i = 0; i < block.Size; ++i)
    {
      const bool used = whole || block.Ignored.empty() || !block.Ignored[i];
      if (used && arrays[b])
      {
        arrays[b]->GetTuple(i, joined->GetPointer(next * components));
      }
      next += used || this->KeepsPlaces;
    }
    if (arrays[b])
    {
      joined->CopyComponentNames(arrays[b]);
    }
  }
  return joined;
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessSamples::GetValues(const std::string& name) const
{
  std::vector<vtkSmartPointer<vtkDataArray>> arrays;
  int components = 0;
  for (const Block& block : this->Blocks)
  {
    vtkDataArray* array = FindArray(block.Data->GetAttributes(this->Association), name);
    if (array && array->GetNumberOfTuples() != block.Size)
    {
      throw std::runtime_error("The array '" + name + "' has " +
        std::to_string(array->GetNumberOfTuples()) + " values for " + std::to_string(block.Size) +
        " samples. Repair it, or leave it out of Arrays.");
    }
    if (array && components > 0 && array->GetNumberOfComponents() != components)
    {
      throw std::runtime_error("The array '" + name +
        "' has different numbers of components in different blocks. Leave it out of Arrays.");
    }
    components = array ? array->GetNumberOfComponents() : components;
    arrays.push_back(Masked(array,
      FindArray(
        block.Data->GetAttributes(this->Association), name + vtkMeshlessArrayNames::ValidSuffix)));
  }
  return this->Join(arrays, components, false);
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessSamples::GetPointsOf(vtkDataSet* data)
{
  if (auto* pointSet = vtkPointSet::SafeDownCast(data))
  {
    return AsDoubles(pointSet->GetPoints()->GetData());
  }
  auto points = vtkMeshlessNewArray<vtkDoubleArray>(nullptr, 3, data->GetNumberOfPoints());
  for (vtkIdType i = 0; i < points->GetNumberOfTuples(); ++i)
  {
    data->GetPoint(i, points->GetPointer(3 * i));
  }
  return points;
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessSamples::GetPositions(bool whole) const
{
  std::vector<vtkSmartPointer<vtkDataArray>> arrays;
  for (const Block& block : this->Blocks)
  {
    if (this->Association == vtkDataObject::POINT)
    {
      arrays.emplace_back(GetPointsOf(block.Data));
      continue;
    }
    auto centers = vtkMeshlessNewArray<vtkDoubleArray>(nullptr, 3, block.Size);
    vtkCellCenters::ComputeCellCenters(block.Data, centers);
    for (vtkIdType i = 0; i < block.Size; ++i)
    {
      if (block.Data->GetCellType(i) == VTK_EMPTY_CELL)
      {
        centers->SetTuple3(i, NAN, NAN, NAN);
      }
    }
    arrays.emplace_back(centers);
  }
  return this->Join(arrays, 3, whole);
}

mf_grid vtkMeshlessSamples::GetGridOf(vtkImageData* image, int association)
{
  mf_grid grid{};
  const int* extent = image->GetExtent();
  double first[3];
  for (int a = 0; a < 3; ++a, extent += 2)
  {
    const bool centered = association == vtkDataObject::CELL && extent[1] > extent[0];
    grid.nodes[a] = int64_t{ extent[1] } - extent[0] + !centered;
    first[a] = extent[0] + 0.5 * centered;
    for (int b = 0; b < 3; ++b)
    {
      grid.step[a][b] = image->GetSpacing()[a] * image->GetDirectionMatrix()->GetElement(b, a);
    }
  }
  image->TransformContinuousIndexToPhysicalPoint(first, grid.origin);
  return grid;
}

bool vtkMeshlessSamples::GetGrid(mf_grid& grid) const
{
  if (this->Image)
  {
    grid = GetGridOf(this->Image, this->Association);
  }
  return this->Image != nullptr;
}

vtkBoundingBox vtkMeshlessSamples::GetBox() const
{
  vtkBoundingBox box;
  if (this->Image)
  {
    box.SetBounds(this->Image->GetBounds());
  }
  else if (this->Count > 0)
  {
    const auto positions = this->GetPositions();
    for (vtkIdType i = 0; i < this->Count; ++i)
    {
      const double* x = positions->GetPointer(3 * i);
      if (std::isfinite(x[0]) && std::isfinite(x[1]) && std::isfinite(x[2]))
      {
        box.AddPoint(x[0], x[1], x[2]);
      }
    }
  }
  return box;
}

bool vtkMeshlessAreAligned(vtkImageData* a, vtkImageData* b)
{
  const double* map = a->GetIndexToPhysicalMatrix()->GetData();
  return std::equal(map, map + 16, b->GetIndexToPhysicalMatrix()->GetData());
}

// The input is told by its content and not by its time. ParaView hands a filter that selects an
// array a new shallow copy at each update, and a script may change an array without saying so.
#include "Fit/vtkMeshlessFitKey.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkMatrix4x4.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkUnstructuredGrid.h>

#include <string_view>

namespace
{
struct Fingerprint
{
  std::vector<size_t> Words;

  void AddBytes(const void* bytes, size_t size)
  {
    this->Words.push_back(std::hash<std::string_view>()({ static_cast<const char*>(bytes), size }));
  }

  void Add(vtkAbstractArray* array)
  {
    vtkDataArray* numbers = vtkDataArray::SafeDownCast(array);
    if (!numbers || numbers->GetDataType() == VTK_BIT)
    {
      this->Words.push_back(array ? array->GetMTime() : 0);
      return;
    }
    this->Words.push_back(numbers->GetDataType() + 256 * numbers->GetNumberOfComponents());
    if (numbers->HasStandardMemoryLayout())
    {
      this->AddBytes(
        numbers->GetVoidPointer(0), numbers->GetNumberOfValues() * numbers->GetDataTypeSize());
      return;
    }
    vtkNew<vtkDoubleArray> plain;
    plain->DeepCopy(numbers);
    this->Add(plain);
  }

  void Add(vtkCellArray* cells)
  {
    const bool any = cells && cells->GetNumberOfCells() > 0;
    this->Add(any ? cells->GetOffsetsArray() : nullptr);
    this->Add(any ? cells->GetConnectivityArray() : nullptr);
  }

  void Add(vtkDataSetAttributes* arrays)
  {
    this->Words.push_back(arrays->GetNumberOfArrays());
    for (int i = 0; i < arrays->GetNumberOfArrays(); ++i)
    {
      const char* name = arrays->GetArrayName(i);
      this->Words.push_back(std::hash<std::string_view>()(name ? name : ""));
      this->Words.push_back(arrays->IsArrayAnAttribute(i));
      this->Add(arrays->GetAbstractArray(i));
    }
  }

  void AddStructure(vtkDataSet* block)
  {
    auto* points = vtkPointSet::SafeDownCast(block);
    this->Add(points && points->GetPoints() ? points->GetPoints()->GetData() : nullptr);
    if (auto* image = vtkImageData::SafeDownCast(block))
    {
      this->AddBytes(image->GetExtent(), sizeof(int[6]));
      this->AddBytes(image->GetIndexToPhysicalMatrix()->GetData(), sizeof(double[16]));
    }
    else if (auto* axes = vtkRectilinearGrid::SafeDownCast(block))
    {
      this->Add(axes->GetXCoordinates());
      this->Add(axes->GetYCoordinates());
      this->Add(axes->GetZCoordinates());
    }
    else if (auto* grid = vtkStructuredGrid::SafeDownCast(block))
    {
      this->AddBytes(grid->GetExtent(), sizeof(int[6]));
    }
    else if (auto* mesh = vtkPolyData::SafeDownCast(block))
    {
      for (auto* cells :
        { mesh->GetVerts(), mesh->GetLines(), mesh->GetPolys(), mesh->GetStrips() })
      {
        this->Add(cells);
      }
    }
    else if (auto* solid = vtkUnstructuredGrid::SafeDownCast(block))
    {
      this->Add(solid->GetCells());
      std::string types(solid->GetNumberOfCells(), 0);
      for (vtkIdType i = 0; i < solid->GetNumberOfCells(); ++i)
      {
        types[i] = static_cast<char>(solid->GetCellType(i));
      }
      this->AddBytes(types.data(), types.size());
    }
    else
    {
      this->Words.push_back(block->vtkObject::GetMTime());
    }
  }
};
}

vtkMeshlessFitKey::vtkMeshlessFitKey(
  vtkDataObject* input, const std::vector<double>& settings, const std::vector<std::string>& names)
{
  Fingerprint fingerprint;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(input))
  {
    fingerprint.AddStructure(block);
    fingerprint.Add(block->GetPointData());
    fingerprint.Add(block->GetCellData());
  }
  this->Parts = { settings, names, fingerprint.Words };
}

vtkMeshlessFitKey vtkMeshlessFitKey::OfShape(
  vtkDataObject* input, const std::vector<double>& settings)
{
  Fingerprint fingerprint;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(input))
  {
    fingerprint.AddStructure(block);
    fingerprint.Add(block->GetPointGhostArray());
    fingerprint.Add(block->GetCellGhostArray());
    fingerprint.Add(block->GetPointData()->GetArray(vtkMeshlessArrayNames::ValidPointMask));
    fingerprint.Add(block->GetCellData()->GetArray(vtkMeshlessArrayNames::ValidPointMask));
  }
  vtkMeshlessFitKey key(nullptr, settings, {});
  std::get<2>(key.Parts) = fingerprint.Words;
  return key;
}

void vtkMeshlessFitKey::Add(const std::array<double, 3>& scales, vtkAbstractArray* weights)
{
  Fingerprint fingerprint{ std::get<2>(this->Parts) };
  fingerprint.AddBytes(scales.data(), sizeof scales);
  fingerprint.Add(weights);
  std::get<2>(this->Parts) = fingerprint.Words;
}

// The members of vtkMeshlessSamples that turn strings into numbers.
#include "Adapter/vtkMeshlessSamples.h"

#include "Adapter/vtkMeshlessOutput.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkStringArray.h>

#include <cmath>

namespace
{
vtkStringArray* StringsOf(vtkDataSet* block, int association, const std::string& name)
{
  auto* strings =
    vtkStringArray::SafeDownCast(block->GetAttributes(association)->GetAbstractArray(name.c_str()));
  return strings && strings->GetNumberOfValues() == block->GetNumberOfElements(association)
    ? strings
    : nullptr;
}
}

std::vector<std::string> vtkMeshlessSamples::GetStringNames() const
{
  std::vector<std::string> names;
  for (const Block& block : this->Blocks)
  {
    vtkDataSetAttributes* arrays = block.Data->GetAttributes(this->Association);
    for (int i = 0; i < arrays->GetNumberOfArrays(); ++i)
    {
      const char* name = arrays->GetArrayName(i);
      if (name && StringsOf(block.Data, this->Association, name) && !this->Has(name) &&
        std::count(names.begin(), names.end(), name) == 0)
      {
        names.emplace_back(name);
      }
    }
  }
  return names;
}

std::set<std::string> vtkMeshlessSamples::GetStrings(const std::string& name) const
{
  std::set<std::string> found;
  for (const Block& block : this->Blocks)
  {
    vtkStringArray* strings = StringsOf(block.Data, this->Association, name);
    for (vtkIdType i = 0; strings && i < block.Size; ++i)
    {
      found.insert(strings->GetValue(i));
    }
  }
  found.erase("");
  return found;
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessSamples::GetCodes(
  const std::string& name, const std::vector<std::string>& strings) const
{
  std::vector<vtkSmartPointer<vtkDataArray>> arrays;
  for (const Block& block : this->Blocks)
  {
    vtkStringArray* own = StringsOf(block.Data, this->Association, name);
    const auto codes = vtkMeshlessNewArray<vtkDoubleArray>(nullptr, 1, block.Size);
    codes->FillValue(NAN);
    for (vtkIdType i = 0; own && i < block.Size; ++i)
    {
      const auto place = std::lower_bound(strings.begin(), strings.end(), own->GetValue(i));
      if (place != strings.end() && *place == own->GetValue(i))
      {
        codes->SetValue(i, static_cast<double>(place - strings.begin()));
      }
    }
    arrays.emplace_back(codes);
  }
  return this->Join(arrays, 1, false);
}

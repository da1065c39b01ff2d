#include "Adapter/vtkMeshlessArrayRoles.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <table.h>

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <regex>

namespace
{
bool Lists(vtkDataObject* data, const char* list, const std::string& entry)
{
  auto* strings = vtkStringArray::SafeDownCast(data->GetFieldData()->GetAbstractArray(list));
  for (vtkIdType i = 0; strings && i < strings->GetNumberOfValues(); ++i)
  {
    if (strings->GetValue(i) == entry)
    {
      return true;
    }
  }
  return false;
}

bool IsMarked(vtkDataObject* data, const char* list, const std::string& entry)
{
  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(data);
  return (data && Lists(data, list, entry)) ||
    std::any_of(
      blocks.begin(), blocks.end(), [&](vtkDataSet* block) { return Lists(block, list, entry); });
}

// Those that VTK's readers and filters give, and any that ends in the word id.
bool IsNameOfId(const std::string& name)
{
  static const std::regex pattern(
    "IBlank|BlockIdScalars|vtkBlockColors|vtkCompositeIndex|[Cc]lassification|"
    "(.*[^a-zA-Z])?(ids?|IDs?|Ids?)|.*[a-z](Ids?|IDs?)");
  return name.size() < 100 && std::regex_match(name, pattern);
}

bool IsId(vtkDataSetAttributes* arrays, const std::string& name)
{
  vtkAbstractArray* array = arrays->GetAbstractArray(name.c_str());
  if (!array)
  {
    return false;
  }
  return !array->IsNumeric() || array == arrays->GetGlobalIds() ||
    array == arrays->GetPedigreeIds() || vtkMeshlessLooksLikeId(array->GetDataType(), name);
}
}

bool vtkMeshlessLooksLikeId(int type, const std::string& name)
{
  return type == VTK_STRING || type == VTK_ID_TYPE ||
    (type != VTK_FLOAT && type != VTK_DOUBLE && IsNameOfId(name));
}

bool vtkMeshlessIsShading(const std::string& name)
{
  return name == vtkMeshlessArrayNames::Normals || name == "RGB" || name == "RGBA";
}

bool vtkMeshlessNamesValues(const std::string& name)
{
  return mf_names_values(name.c_str());
}

bool vtkMeshlessIsId(vtkDataObject* data, int association, const std::string& name)
{
  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(data);
  return IsMarked(data, vtkMeshlessArrayNames::CategoryArrays, name) ||
    std::any_of(blocks.begin(), blocks.end(),
      [&](vtkDataSet* block) { return IsId(block->GetAttributes(association), name); });
}

std::string vtkMeshlessLeadingArray(vtkDataObject* data, int association)
{
  const vtkMeshlessSamples samples(data, association);
  std::vector<std::string> names = samples.GetArrayNames();
  const std::string active = samples.GetActiveName(vtkDataSetAttributes::SCALARS);
  names.insert(names.begin(), !active.empty(), active);
  const auto found = std::find_if(names.begin(), names.end(),
    [&](const std::string& name) { return !vtkMeshlessIsId(data, association, name); });
  return found != names.end() ? *found : names.empty() ? "" : names.front();
}

bool vtkMeshlessIsGeographic(vtkDataObject* data)
{
  return IsMarked(
    data, vtkMeshlessArrayNames::CoordinateSystem, vtkMeshlessArrayNames::LongitudeLatitude);
}

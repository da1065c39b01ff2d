#include "vtkSMMeshlessArrayDomain.h"

#include "vtkMeshlessArrayNames.h"
#include "vtkMeshlessMeanings.h"

#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMPropertyHelper.h>

namespace
{
bool IsMarkedAsCategory(vtkPVDataInformation* data, const std::string& name)
{
  vtkPVArrayInformation* list =
    data->GetFieldDataInformation()->GetArrayInformation(vtkMeshlessArrayNames::CategoryArrays);
  for (int i = 0; list && i < list->GetNumberOfStringValues(); ++i)
  {
    if (name == list->GetStringValue(i))
    {
      return true;
    }
  }
  return false;
}

bool IsMeasured(vtkPVDataInformation* data, int association, const char* name)
{
  vtkPVArrayInformation* array = name ? data->GetArrayInformation(name, association) : nullptr;
  return array && !IsMarkedAsCategory(data, name) &&
    !vtkMeshlessLooksLikeId(array->GetDataType(), name) && !vtkMeshlessIsShading(name) &&
    (association != vtkDataObject::ROW || vtkMeshlessNamesValues(name));
}
}

vtkStandardNewMacro(vtkSMMeshlessArrayDomain);

int vtkSMMeshlessArrayDomain::SetDefaultValues(vtkSMProperty* property, bool unchecked)
{
  const int result = this->Superclass::SetDefaultValues(property, unchecked);
  vtkSMPropertyHelper helper(property);
  helper.SetUseUnchecked(unchecked);
  vtkPVDataInformation* data = this->GetInputDataInformation("Input");
  if (!data || this->GetNumberOfStrings() == 0 ||
    IsMeasured(data, helper.GetInputArrayAssociation(), helper.GetInputArrayNameToProcess()))
  {
    return result;
  }
  for (unsigned int i = 0; i < this->GetNumberOfStrings(); ++i)
  {
    if (IsMeasured(data, this->GetFieldAssociation(i), this->GetString(i)))
    {
      helper.SetInputArrayToProcess(this->GetFieldAssociation(i), this->GetString(i));
      return 1;
    }
  }
  helper.SetInputArrayToProcess(vtkDataObject::POINT, "");
  return 1;
}

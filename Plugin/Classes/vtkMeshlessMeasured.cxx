#include "vtkMeshlessMeasured.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessArrayRoles.h"

#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>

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
}

bool vtkMeshlessIsMeasured(vtkPVDataInformation* data, int association, const char* name)
{
  vtkPVArrayInformation* array = name ? data->GetArrayInformation(name, association) : nullptr;
  return array && !IsMarkedAsCategory(data, name) &&
    !vtkMeshlessLooksLikeId(array->GetDataType(), name) && !vtkMeshlessIsShading(name) &&
    std::string(name) != vtkMeshlessArrayNames::ValidPointMask &&
    (association != vtkDataObject::ROW || vtkMeshlessNamesValues(name));
}

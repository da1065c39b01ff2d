#include "vtkSMMeshlessArrayDomain.h"

#include "vtkMeshlessMeasured.h"

#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>

vtkStandardNewMacro(vtkSMMeshlessArrayDomain);

int vtkSMMeshlessArrayDomain::SetDefaultValues(vtkSMProperty* property, bool unchecked)
{
  const int result = this->Superclass::SetDefaultValues(property, unchecked);
  vtkSMPropertyHelper helper(property);
  helper.SetUseUnchecked(unchecked);
  vtkPVDataInformation* data = this->GetInputDataInformation("Input");
  if (!data || this->GetNumberOfStrings() == 0 ||
    vtkMeshlessIsMeasured(
      data, helper.GetInputArrayAssociation(), helper.GetInputArrayNameToProcess()))
  {
    return result;
  }
  for (unsigned int i = 0; i < this->GetNumberOfStrings(); ++i)
  {
    if (vtkMeshlessIsMeasured(data, this->GetFieldAssociation(i), this->GetString(i)))
    {
      helper.SetInputArrayToProcess(this->GetFieldAssociation(i), this->GetString(i));
      return 1;
    }
  }
  helper.SetInputArrayToProcess(vtkDataObject::POINT, "");
  return 1;
}

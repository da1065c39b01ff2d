#include "vtkSMMeshlessLevelsDomain.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>

vtkStandardNewMacro(vtkSMMeshlessLevelsDomain);

// The superclass would keep the range of the array that was named before.
int vtkSMMeshlessLevelsDomain::SetDefaultValues(vtkSMProperty* property, bool unchecked)
{
  vtkSMPropertyHelper array(this->GetRequiredProperty("ArraySelection"));
  array.SetUseUnchecked(unchecked);
  const char* name = array.GetInputArrayNameToProcess();
  return name && *name ? this->Superclass::SetDefaultValues(property, unchecked) : 0;
}

/**
 * @class vtkSMMeshlessLevelsDomain
 * @brief The range of the array to contour, which gives no default level if no array is named.
 */
#ifndef vtkSMMeshlessLevelsDomain_h
#define vtkSMMeshlessLevelsDomain_h

#include "MeshlessParaViewModule.h"

#include <vtkSMArrayRangeDomain.h>

class MESHLESSPARAVIEW_EXPORT vtkSMMeshlessLevelsDomain : public vtkSMArrayRangeDomain
{
public:
  static vtkSMMeshlessLevelsDomain* New();
  vtkTypeMacro(vtkSMMeshlessLevelsDomain, vtkSMArrayRangeDomain);

  int SetDefaultValues(vtkSMProperty* property, bool unchecked) override;

protected:
  vtkSMMeshlessLevelsDomain() = default;
};

#endif

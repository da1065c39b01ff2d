/**
 * @class vtkSMMeshlessArrayDomain
 * @brief A list of arrays whose default is one that the filters would fit.
 *
 * ParaView's own default is the active scalars or else the first array, be that an id, the normals,
 * or the x of a table. If there is no other, the default here is none, which leaves the choice to
 * the filter.
 */
#ifndef vtkSMMeshlessArrayDomain_h
#define vtkSMMeshlessArrayDomain_h

#include "MeshlessParaViewModule.h"

#include <vtkSMArrayListDomain.h>

class MESHLESSPARAVIEW_EXPORT vtkSMMeshlessArrayDomain : public vtkSMArrayListDomain
{
public:
  static vtkSMMeshlessArrayDomain* New();
  vtkTypeMacro(vtkSMMeshlessArrayDomain, vtkSMArrayListDomain);

  int SetDefaultValues(vtkSMProperty* property, bool unchecked) override;

protected:
  vtkSMMeshlessArrayDomain() = default;
};

#endif

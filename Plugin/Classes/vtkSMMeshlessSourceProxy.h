/**
 * @class vtkSMMeshlessSourceProxy
 * @brief A reader or filter whose outputs get a fitting look when they are first shown.
 *
 * A hint such as <MeshlessDisplay port="0" style="Samples"/> names one of the styles in
 * vtkMeshlessDisplay.h. Displays that come from a state file or from Redo are left as they are.
 */
#ifndef vtkSMMeshlessSourceProxy_h
#define vtkSMMeshlessSourceProxy_h

#include "MeshlessParaViewModule.h"

#include <vtkPVXMLElement.h>
#include <vtkSMSourceProxy.h>
#include <vtkSmartPointer.h>
#include <vtkWeakPointer.h>

class MESHLESSPARAVIEW_EXPORT vtkSMMeshlessSourceProxy : public vtkSMSourceProxy
{
public:
  static vtkSMMeshlessSourceProxy* New();
  vtkTypeMacro(vtkSMMeshlessSourceProxy, vtkSMSourceProxy);

  /// The persistence diagram gets its chart unless only some types of critical points are kept.
  vtkPVXMLElement* GetHints() override;

  void AddConsumer(vtkSMProperty* property, vtkSMProxy* proxy) override;

protected:
  vtkSMMeshlessSourceProxy() = default;

  void SetPropertyModifiedFlag(const char* name, int flag) override;

private:
  bool IsRestoring();
  void OnPropertyModified(vtkObject* manager, unsigned long event, void* information);

  // A representation that ParaView is still setting up, until it is added to its view.
  vtkWeakPointer<vtkSMProxy> Fresh;
  bool IsObserving = false;
  vtkSmartPointer<vtkPVXMLElement> HintsWithoutChart;
};

#endif

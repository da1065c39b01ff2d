#include "vtkSMMeshlessSourceProxy.h"

#include "vtkMeshlessDisplay.h"

#include <vtkCommand.h>
#include <vtkObjectFactory.h>

#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMProxyProperty.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMUndoStack.h>
#include <vtkSMUndoStackBuilder.h>
#include <vtkSMViewProxy.h>

#include <string>

namespace
{
std::string FindStyle(vtkPVXMLElement* hints, unsigned int port)
{
  for (unsigned int i = 0; hints && i < hints->GetNumberOfNestedElements(); ++i)
  {
    vtkPVXMLElement* hint = hints->GetNestedElement(i);
    if (std::string(hint->GetName()) == "MeshlessDisplay" &&
      std::to_string(port) == hint->GetAttributeOrEmpty("port"))
    {
      return hint->GetAttributeOrEmpty("style");
    }
  }
  return "";
}
}

vtkStandardNewMacro(vtkSMMeshlessSourceProxy);

vtkPVXMLElement* vtkSMMeshlessSourceProxy::GetHints()
{
  vtkPVXMLElement* hints = this->Superclass::GetHints();
  if (!hints || !hints->FindNestedElementByName("View") ||
    vtkSMPropertyHelper(this, "Keep", true).GetAsInt() == 0)
  {
    return hints;
  }
  if (!this->HintsWithoutChart)
  {
    this->HintsWithoutChart = vtkSmartPointer<vtkPVXMLElement>::New();
    hints->CopyTo(this->HintsWithoutChart);
    this->HintsWithoutChart->FindNestedElementByName("View")->SetAttribute("type", "None");
  }
  return this->HintsWithoutChart;
}

bool vtkSMMeshlessSourceProxy::IsRestoring()
{
  vtkSMUndoStackBuilder* builder = vtkSMProxyManager::GetProxyManager()->GetUndoStackBuilder();
  vtkSMUndoStack* stack = builder ? builder->GetUndoStack() : nullptr;
  return !this->GetSessionProxyManager() || this->GetSessionProxyManager()->GetInLoadXMLState() ||
    (stack && (stack->GetInUndo() || stack->GetInRedo()));
}

void vtkSMMeshlessSourceProxy::AddConsumer(vtkSMProperty* property, vtkSMProxy* proxy)
{
  this->Superclass::AddConsumer(property, proxy);
  // Parts of a representation, such as its axes, take the same input.
  if (!proxy ||
    !(proxy->IsA("vtkSMPVRepresentationProxy") || proxy->IsA("vtkSMChartRepresentationProxy")) ||
    this->IsRestoring())
  {
    return;
  }
  this->Fresh = proxy;
  if (!this->IsObserving)
  {
    this->IsObserving = true;
    // The observer holds this proxy weakly.
    this->GetSessionProxyManager()->AddObserver(
      vtkCommand::PropertyModifiedEvent, this, &vtkSMMeshlessSourceProxy::OnPropertyModified);
  }
}

void vtkSMMeshlessSourceProxy::OnPropertyModified(vtkObject*, unsigned long, void* information)
{
  const auto* change = static_cast<vtkSMProxyManager::ModifiedPropertyInformation*>(information);
  auto* view = this->Fresh ? vtkSMViewProxy::SafeDownCast(change->Proxy) : nullptr;
  auto* list =
    vtkSMProxyProperty::SafeDownCast(view ? view->GetProperty("Representations") : nullptr);
  if (!list || !list->IsProxyAdded(this->Fresh))
  {
    return;
  }
  vtkSMProxy* shown = this->Fresh;
  this->Fresh = nullptr;
  const unsigned int port = vtkSMPropertyHelper(shown, "Input").GetOutputPort();
  vtkMeshlessDisplay{ this, port, shown, view }.Apply(FindStyle(this->GetHints(), port));
}

void vtkSMMeshlessSourceProxy::SetPropertyModifiedFlag(const char* name, int flag)
{
  this->Superclass::SetPropertyModifiedFlag(name, flag);
  if (flag && name && std::string(name) == "InsideOnly" && !this->IsRestoring())
  {
    vtkMeshlessShowVolumeUnlessInside(this);
  }
}

#include "pqMeshlessAutomaticWidget.h"

#include "pqMeshlessAutomaticEdit.h"

#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMSessionProxyManager.h>

#include <QHBoxLayout>

pqMeshlessAutomaticWidget::pqMeshlessAutomaticWidget(
  vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent)
  : pqPropertyWidget(proxy, parent)
{
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  vtkSMProxy* untouched =
    proxy->GetSessionProxyManager()->GetPrototypeProxy(proxy->GetXMLGroup(), proxy->GetXMLName());
  const vtkSMPropertyHelper defaults(untouched, proxy->GetPropertyName(property));
  for (int i = 0; i < static_cast<int>(defaults.GetNumberOfElements()); ++i)
  {
    auto* edit = new pqMeshlessAutomaticEdit(
      defaults.GetAsDouble(i), property->IsA("vtkSMIntVectorProperty"), this);
    edit->setObjectName(QString("Edit%1").arg(i));
    row->addWidget(edit);
    this->addPropertyLink(edit, "value", SIGNAL(textChanged(QString)), property, i);
    connect(edit, &QLineEdit::editingFinished, this, &pqPropertyWidget::changeFinished);
  }
  this->setChangeAvailableAsChangeFinished(false);
}

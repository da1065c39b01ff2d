#include "pqMeshlessSummaryWidget.h"

#include <pqCoreUtilities.h>
#include <vtkCommand.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>

#include <QHBoxLayout>
#include <QLabel>

pqMeshlessSummaryWidget::pqMeshlessSummaryWidget(
  vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent)
  : pqPropertyWidget(proxy, parent)
  , Text(property)
  , Label(new QLabel(this))
{
  this->setShowLabel(!property->GetXMLLabel() || QString(property->GetXMLLabel()) != "Summary");
  this->Label->setWordWrap(true);
  this->Label->setTextFormat(Qt::PlainText);
  this->Label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->addWidget(this->Label);
  // Queued, since a server cannot be asked in the middle of an update.
  pqCoreUtilities::connect(
    proxy, vtkCommand::UpdateDataEvent, this, SLOT(refresh()), Qt::QueuedConnection);
  this->refresh();
}

void pqMeshlessSummaryWidget::refresh()
{
  this->proxy()->UpdatePropertyInformation(this->Text);
  this->Label->setText(QString::fromUtf8(vtkSMPropertyHelper(this->Text).GetAsString()));
  this->Label->setVisible(!this->Label->text().isEmpty());
}

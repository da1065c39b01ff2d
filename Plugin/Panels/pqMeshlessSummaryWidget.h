/**
 * @class pqMeshlessSummaryWidget
 * @brief Shows an information property as text, anew after each update:
 * panel_widget="meshless_summary".
 */
#ifndef pqMeshlessSummaryWidget_h
#define pqMeshlessSummaryWidget_h

#include <pqPropertyWidget.h>

class QLabel;

class pqMeshlessSummaryWidget : public pqPropertyWidget
{
  Q_OBJECT

public:
  pqMeshlessSummaryWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent = nullptr);

private Q_SLOTS:
  void refresh();

private: // NOLINT(readability-redundant-access-specifiers): moc tells slots from members by it
  vtkSMProperty* Text;
  QLabel* Label;
};

#endif

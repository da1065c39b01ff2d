/**
 * @class pqMeshlessAutomaticWidget
 * @brief The panel's row for numbers whose default means "automatic":
 * panel_widget="meshless_automatic".
 */
#ifndef pqMeshlessAutomaticWidget_h
#define pqMeshlessAutomaticWidget_h

#include <pqPropertyWidget.h>

class pqMeshlessAutomaticWidget : public pqPropertyWidget
{
  Q_OBJECT

public:
  pqMeshlessAutomaticWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent = nullptr);
};

#endif

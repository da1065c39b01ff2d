/**
 * @class pqMeshlessAutomaticEdit
 * @brief A box for a number, which says "automatic" instead of the number that stands for that.
 */
#ifndef pqMeshlessAutomaticEdit_h
#define pqMeshlessAutomaticEdit_h

#include <QLineEdit>
#include <QVariant>

class pqMeshlessAutomaticEdit : public QLineEdit
{
  Q_OBJECT
  Q_PROPERTY(QVariant value READ value WRITE setValue)

public:
  pqMeshlessAutomaticEdit(double automatic, bool isWhole, QWidget* parent);

  QVariant value() const;
  void setValue(const QVariant& number);

private:
  double Automatic;
  bool IsWhole;
};

#endif

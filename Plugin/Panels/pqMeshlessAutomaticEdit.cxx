#include "pqMeshlessAutomaticEdit.h"

#include <QLocale>
#include <QRegularExpressionValidator>

pqMeshlessAutomaticEdit::pqMeshlessAutomaticEdit(double automatic, bool isWhole, QWidget* parent)
  : QLineEdit(parent)
  , Automatic(automatic)
  , IsWhole(isWhole)
{
  this->setPlaceholderText("automatic");
  const QRegularExpression form(isWhole ? R"(-?\d{0,9})" : R"(-?\d*\.?\d*([eE][-+]?\d{0,3})?)");
  this->setValidator(new QRegularExpressionValidator(form, this));
  connect(this, &QLineEdit::editingFinished, this, [this]() { this->setValue(this->value()); });
}

QVariant pqMeshlessAutomaticEdit::value() const
{
  bool isNumber = false;
  const double typed = this->text().toDouble(&isNumber);
  const double number = isNumber ? typed : this->Automatic;
  return this->IsWhole ? QVariant(static_cast<int>(number)) : QVariant(number);
}

void pqMeshlessAutomaticEdit::setValue(const QVariant& number)
{
  const double wanted = number.toDouble();
  // What is being typed, such as the "0." of 0.5, must stay as it is.
  if (this->hasFocus() && wanted == this->value().toDouble())
  {
    return;
  }
  this->setText(wanted == this->Automatic
      ? QString()
      : QString::number(wanted, this->IsWhole ? 'f' : 'g', QLocale::FloatingPointShortest));
}

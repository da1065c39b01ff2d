/**
 * @class vtkMeshlessSamplesReader
 * @brief Reads samples from delimited text, GSLIB and PQR files, as vertices with arrays.
 *
 * The encoding, the delimiter, the decimal mark, the header and the coordinate columns are found
 * from the content. Where a file can be read in two ways, an error or a warning names the setting
 * that settles it. Missing values are NaN, and are counted in the field data.
 */
#ifndef vtkMeshlessSamplesReader_h
#define vtkMeshlessSamplesReader_h

#include "vtkMeshlessReader.h"

#include <vtkNew.h>
#include <vtkStringArray.h>

#include <memory>
#include <string>
#include <vector>

struct mf_table_options;

class MESHLESSREADERS_EXPORT vtkMeshlessSamplesReader : public vtkMeshlessReader
{
public:
  static vtkMeshlessSamplesReader* New();
  vtkTypeMacro(vtkMeshlessSamplesReader, vtkMeshlessReader);
  vtkMeshlessSamplesReader(const vtkMeshlessSamplesReader&) = delete;
  void operator=(const vtkMeshlessSamplesReader&) = delete;
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// A column's name or its number from 1, "None" for a coordinate of 0, or "Automatic".
  vtkSetStdStringFromCharMacro(XColumn);
  vtkGetCharFromStdStringMacro(XColumn);
  vtkSetStdStringFromCharMacro(YColumn);
  vtkGetCharFromStdStringMacro(YColumn);
  vtkSetStdStringFromCharMacro(ZColumn);
  vtkGetCharFromStdStringMacro(ZColumn);

  /// "Automatic", "None" and the names of the file's numeric columns.
  vtkStringArray* GetColumnChoices();

  /// The columns that are the coordinates with the present settings, as in "x: lon, y: lat".
  const char* GetChosenColumns();

  /// A column of numbers or dates, whose distinct values become time steps. Dates count seconds
  /// since 1970. The default is "None".
  vtkSetStdStringFromCharMacro(TimeColumn);
  vtkGetCharFromStdStringMacro(TimeColumn);

  /// "None" and the names of all the file's columns.
  vtkStringArray* GetTimeChoices();

  enum DateOrders
  {
    DATE_ORDER_AUTOMATIC,
    DAY_FIRST,
    MONTH_FIRST
  };

  /// One of DateOrders, for dates like 01/02/2024.
  vtkSetClampMacro(DateOrder, int, DATE_ORDER_AUTOMATIC, MONTH_FIRST);
  vtkGetMacro(DateOrder, int);

  /// Numbers that stand for a missing value, such as -999.
  void AddMissingValue(double code);
  void ClearMissingValues();

  /// The character's code, where 32 is any run of spaces and tabs. The default, 0, is automatic.
  vtkSetClampMacro(Delimiter, int, 0, 127);
  vtkGetMacro(Delimiter, int);

  /// The code of '.' or ',', for numbers like 1,234. The default, 0, is automatic.
  vtkSetClampMacro(DecimalSeparator, int, 0, 127);
  vtkGetMacro(DecimalSeparator, int);

  /// A name that iconv knows, such as "windows-1251". The default, "", is automatic.
  vtkSetStdStringFromCharMacro(Encoding);
  vtkGetCharFromStdStringMacro(Encoding);

  /// Lines at the start of the file that are not looked at.
  vtkSetClampMacro(SkipLines, int, 0, VTK_INT_MAX);
  vtkGetMacro(SkipLines, int);

  /// Takes cells that a row lacks at its end as missing, instead of failing.
  vtkSetMacro(AllowShortRows, bool);
  vtkGetMacro(AllowShortRows, bool);
  vtkBooleanMacro(AllowShortRows, bool);

protected:
  vtkMeshlessSamplesReader();
  ~vtkMeshlessSamplesReader() override;

  bool Recognizes(mf_context* context, const char* path) const override;
  int Parse(mf_context* context, const mf_portion& portion, mf_dataset* dataset) const override;

  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  mf_table_options GetOptions() const;
  void ListColumns();

  std::string XColumn = "Automatic";
  std::string YColumn = "Automatic";
  std::string ZColumn = "Automatic";
  std::string TimeColumn = "None";
  int DateOrder = DATE_ORDER_AUTOMATIC;
  std::vector<double> MissingValues;
  int Delimiter = 0;
  int DecimalSeparator = 0;
  std::string Encoding;
  int SkipLines = 0;
  bool AllowShortRows = false;

  vtkNew<vtkStringArray> ColumnChoices, TimeChoices;
  std::string ChosenColumns;
  vtkMTimeType ListedAt = 0;

  struct Series;
  std::unique_ptr<Series> Timed;
};

#endif

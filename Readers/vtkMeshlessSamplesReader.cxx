#include "vtkMeshlessSamplesReader.h"

#include "vtkMeshlessCall.h"

#include <table.h>

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMeshlessSamplesReader);

void vtkMeshlessSamplesReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Columns: " << this->XColumn << ", " << this->YColumn << ", " << this->ZColumn
     << "\n"
     << indent << "Delimiter: " << this->Delimiter << "\n"
     << indent << "DecimalSeparator: " << this->DecimalSeparator << "\n"
     << indent << "Encoding: " << this->Encoding << "\n"
     << indent << "SkipLines: " << this->SkipLines << "\n"
     << indent << "AllowShortRows: " << this->AllowShortRows << "\n";
  for (const double code : this->MissingValues)
  {
    os << indent << "MissingValue: " << code << "\n";
  }
}

void vtkMeshlessSamplesReader::AddMissingValue(double code)
{
  this->MissingValues.push_back(code);
  this->Modified();
}

void vtkMeshlessSamplesReader::ClearMissingValues()
{
  if (!this->MissingValues.empty())
  {
    this->MissingValues.clear();
    this->Modified();
  }
}

mf_table_options vtkMeshlessSamplesReader::GetOptions() const
{
  return { { this->XColumn.c_str(), this->YColumn.c_str(), this->ZColumn.c_str() },
    this->Encoding.c_str(), static_cast<char>(this->Delimiter),
    static_cast<char>(this->DecimalSeparator), this->AllowShortRows, this->SkipLines,
    static_cast<int>(this->MissingValues.size()), this->MissingValues.data(), {} };
}

vtkStringArray* vtkMeshlessSamplesReader::GetColumnChoices()
{
  this->ColumnChoices->Reset();
  this->ColumnChoices->InsertNextValue("Automatic");
  this->ColumnChoices->InsertNextValue("None");
  const vtkMeshlessHandle<mf_context> context(mf_context_create(), mf_context_destroy);
  const mf_table_options options = this->GetOptions();
  mf_dataset dataset{};
  // After a failure there are no columns, and reading the file reports it.
  mf_list_table_columns(context.get(), this->FileName, &options, &dataset);
  for (int64_t c = 0; c < dataset.column_count; ++c)
  {
    this->ColumnChoices->InsertNextValue(dataset.columns[c].name);
  }
  mf_dataset_free(&dataset);
  return this->ColumnChoices;
}

bool vtkMeshlessSamplesReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_table(context, path);
}

int vtkMeshlessSamplesReader::Parse(
  mf_context* context, const mf_portion& portion, mf_dataset* dataset) const
{
  mf_table_options options = this->GetOptions();
  options.portion = portion;
  return mf_read_table(context, this->FileName, &options, dataset);
}

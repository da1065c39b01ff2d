#include "vtkMeshlessSamplesReader.h"

#include "Calls/vtkMeshlessCall.h"

#include <steps.h>
#include <table.h>

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <utility>

using Pipeline = vtkStreamingDemandDrivenPipeline;

// With a time column, the whole table is kept, and each step is copied from it.
struct vtkMeshlessSamplesReader::Series
{
  mf_dataset Rows{};
  vtkMeshlessHandle<mf_dataset> Owner{ &this->Rows, mf_dataset_free };
  std::vector<double> Steps;
  vtkMTimeType ReadAt = 0;
  vtkMeshlessHandle<mf_context> Context{ mf_context_create(), mf_context_destroy };
  bool IsReported = false; // the context's warnings
  double Time = 0;
};

vtkStandardNewMacro(vtkMeshlessSamplesReader);

vtkMeshlessSamplesReader::vtkMeshlessSamplesReader() = default;
vtkMeshlessSamplesReader::~vtkMeshlessSamplesReader() = default;

void vtkMeshlessSamplesReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Columns: " << this->XColumn << ", " << this->YColumn << ", " << this->ZColumn
     << "\n"
     << indent << "TimeColumn: " << this->TimeColumn << "\n"
     << indent << "DateOrder: " << this->DateOrder << "\n"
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
    static_cast<mf_date_order>(this->DateOrder), static_cast<int>(this->MissingValues.size()),
    this->MissingValues.data(), {}, this->TimeColumn.c_str(), nullptr, 0 };
}

void vtkMeshlessSamplesReader::ListColumns()
{
  if (std::exchange(this->ListedAt, this->GetMTime()) == this->GetMTime())
  {
    return;
  }
  this->ColumnChoices->Reset();
  this->ColumnChoices->InsertNextValue("Automatic");
  this->ColumnChoices->InsertNextValue("None");
  this->TimeChoices->Reset();
  this->TimeChoices->InsertNextValue("None");
  const vtkMeshlessHandle<mf_context> context(mf_context_create(), mf_context_destroy);
  const mf_table_options options = this->GetOptions();
  mf_dataset dataset{};
  // After a failure there are no columns, and reading the file reports it.
  mf_list_table_columns(context.get(), this->FileName, &options, &dataset);
  for (int64_t c = 0; c < dataset.column_count; ++c)
  {
    this->TimeChoices->InsertNextValue(dataset.columns[c].name);
    if (dataset.columns[c].type != MF_STRINGS)
    {
      this->ColumnChoices->InsertNextValue(dataset.columns[c].name);
    }
  }
  this->ChosenColumns = dataset.coordinate_columns;
  mf_dataset_free(&dataset);
}

vtkStringArray* vtkMeshlessSamplesReader::GetColumnChoices()
{
  this->ListColumns();
  return this->ColumnChoices;
}

vtkStringArray* vtkMeshlessSamplesReader::GetTimeChoices()
{
  this->ListColumns();
  return this->TimeChoices;
}

const char* vtkMeshlessSamplesReader::GetChosenColumns()
{
  this->ListColumns();
  return this->ChosenColumns.c_str();
}

bool vtkMeshlessSamplesReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_table(context, path);
}

int vtkMeshlessSamplesReader::Parse(
  mf_context* context, const mf_portion& portion, mf_dataset* dataset) const
{
  if (this->Timed && !this->Timed->Steps.empty())
  {
    return mf_extract_step(context, &this->Timed->Rows, this->Timed->Time, portion, dataset);
  }
  // With a time column this is reached only to report why there are no steps.
  mf_table_options options = this->GetOptions();
  options.portion = this->Timed ? mf_portion{} : portion;
  return mf_read_table(context, this->FileName, &options, dataset);
}

int vtkMeshlessSamplesReader::RequestInformation(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  const mf_table_options options = this->GetOptions();
  if (!mf_has_time(&options))
  {
    this->Timed.reset();
  }
  else if (!this->Timed || this->Timed->ReadAt != this->GetMTime())
  {
    this->Timed = std::make_unique<Series>();
    Series& series = *this->Timed;
    series.ReadAt = this->GetMTime();
    vtkMeshlessCall::Try(nullptr,
      [&](vtkMeshlessCall& call)
      {
        call.Check(mf_read_table(series.Context.get(), this->FileName, &options, &series.Rows));
        int64_t count = 0;
        double* steps = nullptr;
        call.Check(mf_list_steps(call.Context(), &series.Rows, &count, &steps));
        const std::unique_ptr<double, void (*)(void*)> owner(steps, std::free);
        series.Steps.assign(steps, steps + count);
      });
  }
  vtkInformation* info = outputs->GetInformationObject(0);
  info->Remove(Pipeline::TIME_STEPS());
  info->Remove(Pipeline::TIME_RANGE());
  if (this->Timed && !this->Timed->Steps.empty())
  {
    const std::vector<double>& steps = this->Timed->Steps;
    const double range[] = { steps.front(), steps.back() };
    info->Set(Pipeline::TIME_STEPS(), steps.data(), static_cast<int>(steps.size()));
    info->Set(Pipeline::TIME_RANGE(), range, 2);
  }
  return this->Superclass::RequestInformation(request, inputs, outputs);
}

int vtkMeshlessSamplesReader::RequestData(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  if (!this->Timed || this->Timed->Steps.empty())
  {
    return this->Superclass::RequestData(request, inputs, outputs);
  }
  Series& series = *this->Timed;
  for (int i = 0; !series.IsReported && i < mf_context_warning_count(series.Context.get()); ++i)
  {
    vtkWarningMacro(<< mf_context_warning(series.Context.get(), i) << "\nIn " << this->FileName);
  }
  series.IsReported = true;
  // The last step that is not after the time asked for, or else the first.
  vtkInformation* info = outputs->GetInformationObject(0);
  const double asked = info->Has(Pipeline::UPDATE_TIME_STEP())
    ? info->Get(Pipeline::UPDATE_TIME_STEP())
    : series.Steps.front();
  series.Time = *(std::upper_bound(series.Steps.begin() + 1, series.Steps.end(), asked) - 1);
  const int result = this->Superclass::RequestData(request, inputs, outputs);
  vtkDataObject::GetData(info)->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), series.Time);
  return result;
}

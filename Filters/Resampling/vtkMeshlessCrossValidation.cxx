#include "vtkMeshlessCrossValidation.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOptions.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Ranks/vtkMeshlessOutline.h"

#include <meshless/cross_validation.h>

#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

namespace names = vtkMeshlessArrayNames;

namespace
{
struct Row
{
  std::string Name;
  mf_predictor Predictor;
  int Method;
  int Smoothing;
  mf_errors Errors{};
  vtkSmartPointer<vtkDoubleArray> Residuals = nullptr;
};

std::vector<Row> ListRows(int only, int smoothing)
{
  std::vector<Row> rows{ { "Nearest Sample", MF_PREDICT_BY_NEAREST, 0, 0 },
    { "Inverse Distance", MF_PREDICT_BY_INVERSE_DISTANCE, 0, 0 } };
  for (int method = 0; method <= only || mf_method_name(static_cast<mf_method>(method)); ++method)
  {
    const char* name = mf_method_name(static_cast<mf_method>(method));
    if (only < 0 || method == only)
    {
      rows.push_back({ name ? name : "", MF_PREDICT_BY_OPTIONS, method, smoothing });
    }
  }
  if (only < 0 && smoothing == MF_SMOOTHING_OFF)
  {
    rows.push_back({ "Blended RBF, smoothed", MF_PREDICT_BY_OPTIONS, MF_METHOD_BLENDED_RBF,
      MF_SMOOTHING_AUTOMATIC });
  }
  return rows;
}

// What to set in a resampling filter to get a row's method.
std::string SettingsOf(const Row& row)
{
  if (row.Predictor != MF_PREDICT_BY_OPTIONS)
  {
    return row.Predictor == MF_PREDICT_BY_NEAREST
      ? "Method = Weighted Average, WindowWeights = Shepard, Neighbors = 1"
      : "Method = Weighted Average, WindowWeights = Shepard, Neighbors = 32";
  }
  const char* const smoothings[] = { "", ", Smoothing = Automatic", ", Smoothing = Manual" };
  const auto method = static_cast<mf_method>(row.Method);
  const bool smooths = mf_method_has_kernel(method) && method != MF_METHOD_LOCAL_LEAST_SQUARES;
  return std::string("Method = ") + mf_method_name(method) +
    smoothings[smooths ? row.Smoothing : 0];
}

void FillTable(const std::vector<Row>& rows, vtkTable* table)
{
  vtkNew<vtkStringArray> methods;
  methods->SetName(names::MethodColumn);
  for (const Row& row : rows)
  {
    methods->InsertNextValue(row.Name);
  }
  table->AddColumn(methods);
  constexpr double mf_errors::*members[] = { &mf_errors::rms, &mf_errors::mean,
    &mf_errors::largest };
  for (int column = 0; column < 3; ++column)
  {
    const auto errors = vtkMeshlessNewArray<vtkDoubleArray>(names::ErrorColumns[column], 1, 0);
    for (const Row& row : rows)
    {
      errors->InsertNextValue(row.Errors.*members[column]);
    }
    table->AddColumn(errors);
  }
  vtkNew<vtkStringArray> settings;
  settings->SetName(names::SettingsColumn);
  for (const Row& row : rows)
  {
    settings->InsertNextValue(SettingsOf(row));
  }
  table->AddColumn(settings);
}
}

vtkStandardNewMacro(vtkMeshlessCrossValidation);

vtkMeshlessCrossValidation::vtkMeshlessCrossValidation()
{
  this->SetNumberOfOutputPorts(2);
}

void vtkMeshlessCrossValidation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Scheme: " << this->Scheme << "\n"
     << indent << "Folds: " << this->Folds << "\n"
     << indent << "AllMethods: " << this->AllMethods << "\n"
     << indent << "Component: " << this->Component << "\n";
}

int vtkMeshlessCrossValidation::FillOutputPortInformation(int port, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkTable" : "vtkPolyData");
  return 1;
}

int vtkMeshlessCrossValidation::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData*)
    {
      const ChosenArray array = this->ChooseScalars(input);
      const vtkMeshlessSamples samples(input, array.Association, vtkMeshlessSamples::VISIBLE);
      if (this->HasOwnKind(array.Name))
      {
        throw std::runtime_error("Cross-validation compares numbers. Take '" + array.Name +
          "' out of CategoryArrays and AngleArrays, or choose another array.");
      }
      vtkMeshlessOptions options = this->CreateFieldOptions({ nullptr, input });
      vtkMeshlessSamples::CheckNames(input, { array.Name }, options.GetWeightsName());
      const auto points = samples.GetPositions();
      const auto values =
        vtkMeshlessSamples::GetComponent(samples.GetValues(array.Name), this->Component);
      const mf_samples given{ 3, samples.GetCount(), points->GetPointer(0), values->GetPointer(0) };
      call.SetSpan(0, 0);
      options.Adapt(call, samples, values);

      std::vector<Row> rows;
      vtkNew<vtkStringArray> skipped;
      skipped->SetName(names::SkippedMethods);
      const std::vector<Row> all =
        ListRows(this->AllMethods ? -1 : this->GetMethod(), this->GetSmoothing());
      double done = 0;
      for (Row row : all)
      {
        call.SetSpan(done, done + 1 / static_cast<double>(all.size()));
        done += 1 / static_cast<double>(all.size());
        mf_options_set_method(options.Get(), static_cast<mf_method>(row.Method));
        mf_options_set_smoothing(options.Get(), static_cast<mf_smoothing>(row.Smoothing));
        row.Residuals = vtkMeshlessNewArray<vtkDoubleArray>(names::Residual, 1, given.count);
        const mf_status status = mf_cross_validate(call.Context(), options.Get(), row.Predictor,
          static_cast<mf_scheme>(this->Scheme), this->Folds, &given, row.Residuals->GetPointer(0),
          &row.Errors);
        if (this->AllMethods && !rows.empty() &&
          (status == MF_INVALID_ARGUMENT || status == MF_TOO_LARGE))
        {
          skipped->InsertNextValue(row.Name + ": " + mf_context_error(call.Context()));
          continue;
        }
        call.Check(status, rows.empty() ? "" : row.Name + ": ");
        rows.push_back(row);
      }
      Row shown = rows.back();
      std::stable_sort(rows.begin(), rows.end(),
        [](const Row& a, const Row& b) { return a.Errors.rms < b.Errors.rms; });
      shown = this->AllMethods ? rows.front() : shown;
      FillTable(rows, vtkTable::GetData(outputs));
      vtkPolyData* residuals = vtkPolyData::GetData(outputs, 1);
      samples.CopyTo(residuals);
      residuals->GetPointData()->AddArray(shown.Residuals);
      residuals->GetPointData()->SetActiveScalars(names::Residual);
      vtkMeshlessReport<vtkStringArray>(residuals->GetFieldData(), names::Method, shown.Name);
      vtkTable::GetData(outputs)->GetFieldData()->AddArray(skipped);
    });
}

#include "vtkMeshlessAdaptiveApproximation.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCopy.h"
#include "Adapter/vtkMeshlessModel.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <meshless/adaptive_approximation.h>

#include <vtkDataSetAttributes.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>

#include <cmath>

namespace names = vtkMeshlessArrayNames;

namespace
{
// A point without a position keeps its value.
void Replace(
  vtkMeshlessCall& call, const mf_field* field, int association, int component, vtkDataSet* block)
{
  const std::string name = mf_field_array(field, 0).name;
  const vtkMeshlessSamples samples(block, association, vtkMeshlessSamples::ALL);
  block->GetFieldData()->RemoveArray(names::Model);
  if (!samples.Has(name))
  {
    return;
  }
  vtkNew<vtkDoubleArray> points;
  vtkNew<vtkDoubleArray> values;
  points->DeepCopy(samples.GetPositions(true));
  values->DeepCopy(samples.GetValues(name));
  values->SetName(name.c_str());
  std::vector<bool> isLost(samples.GetCount());
  for (vtkIdType i = 0; i < points->GetNumberOfValues(); ++i)
  {
    if (!std::isfinite(points->GetValue(i)))
    {
      isLost[i / 3] = true;
      points->SetValue(i, 0);
    }
  }
  const auto errors =
    vtkMeshlessNewArray<vtkDoubleArray>((name + names::ErrorSuffix).c_str(), 1, samples.GetCount());
  const mf_output output{ errors->GetPointer(0), nullptr, nullptr, nullptr, nullptr };
  call.Check(
    mf_field_evaluate(call.Context(), field, samples.GetCount(), points->GetPointer(0), &output));
  for (vtkIdType i = 0; i < samples.GetCount(); ++i)
  {
    const double old = values->GetTypedComponent(i, component);
    const double value = isLost[i] ? old : errors->GetValue(i);
    values->SetTypedComponent(i, component, value);
    errors->SetValue(i, value - old);
  }
  block->GetAttributes(association)->AddArray(values);
  block->GetAttributes(association)->AddArray(errors);
  block->GetAttributes(association)->SetActiveScalars(name.c_str());
}

void AddReport(const mf_approximation_report& r, const mf_field* field, vtkFieldData* report)
{
  const char* const outcomes[] = { "Tolerance met", "Only noise left", "Limit of centers reached",
    "No progress" };
  vtkMeshlessReport<vtkStringArray>(report, names::Outcome, outcomes[r.end]);
  vtkMeshlessReport<vtkDoubleArray>(report, names::MaxError, r.largest_error);
  vtkMeshlessReport<vtkDoubleArray>(report, names::RMSError, r.rms_error);
  vtkMeshlessReport<vtkDoubleArray>(report, names::PersistenceThreshold, r.threshold);
  vtkMeshlessReport<vtkIdTypeArray>(report, names::Centers, mf_field_sample_count(field));
  vtkMeshlessReport<vtkIdTypeArray>(report, names::ModelBytes, mf_model_size(field));
  report->AddArray(vtkMeshlessCopyArray<vtkIdTypeArray>(names::CriticalPoints, r.critical, 1, 2));
  report->AddArray(
    vtkMeshlessCopyArray<vtkIdTypeArray>(names::PersistentPoints, r.persistent, 1, 2));
}
}

vtkStandardNewMacro(vtkMeshlessAdaptiveApproximation);

vtkMeshlessAdaptiveApproximation::vtkMeshlessAdaptiveApproximation()
{
  this->SetNumberOfOutputPorts(2);
}

void vtkMeshlessAdaptiveApproximation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "PersistenceThreshold: " << this->PersistenceThreshold << "\n"
     << indent << "Tolerance: " << this->Tolerance << "\n"
     << indent << "MaximumNumberOfCenters: " << this->MaximumNumberOfCenters << "\n";
}

int vtkMeshlessAdaptiveApproximation::FillOutputPortInformation(int port, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkDataObject" : "vtkPolyData");
  return 1;
}

int vtkMeshlessAdaptiveApproximation::RequestDataObject(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return vtkMeshlessCreateLike(vtkDataObject::GetData(inputs[0]), outputs->GetInformationObject(0));
}

int vtkMeshlessAdaptiveApproximation::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData*)
    {
      const auto options =
        vtkMeshlessOwn(mf_approximation_options_create(), mf_approximation_options_destroy);
      mf_approximation_options_set_threshold(options.get(), this->PersistenceThreshold);
      mf_approximation_options_set_tolerance(options.get(), this->Tolerance);
      mf_approximation_options_set_center_limit(options.get(), this->MaximumNumberOfCenters);
      const mf_persistence* p = this->GetPersistence(call, input, false, 0.2);
      const ChosenArray array = this->ChooseScalars(input);
      mf_approximation_report report{};
      vtkMeshlessHandle<mf_field> field(nullptr, mf_field_destroy);
      call.SetSpan(0.2, 0.95);
      call.Make(field, mf_approximate, p, options.get(), array.Name.c_str(), &report);
      call.SetSpan(0.95, 1);
      vtkMeshlessCopyData(input, output);
      for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(output))
      {
        Replace(call, field.get(), array.Association, this->GetComponent(), block);
      }
      this->Report(output->GetFieldData());
      AddReport(report, field.get(), output->GetFieldData());
      vtkMeshlessModel::Pack(call, field.get(), vtkPolyData::GetData(outputs, 1));
    });
}

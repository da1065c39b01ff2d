#include "Adapter/vtkMeshlessOptions.h"

#include "Adapter/vtkMeshlessSamples.h"

#include <meshless/cross_validation.h>

vtkMeshlessOptions::vtkMeshlessOptions()
  : Handle(vtkMeshlessOwn(mf_options_create(), mf_options_destroy))
{
}

vtkMeshlessOptions::vtkMeshlessOptions(
  const double scales[3], bool estimatesScales, std::string weightsName)
  : Handle(vtkMeshlessOwn(mf_options_create(), mf_options_destroy))
  , Scales{ scales[0], scales[1], scales[2] }
  , EstimatesScales(estimatesScales)
  , WeightsName(std::move(weightsName))
{
  mf_options_set_axis_scales(this->Get(), scales[0], scales[1], scales[2]);
}

std::vector<double> vtkMeshlessOptions::GetKey() const
{
  const uint64_t hash = mf_options_hash(this->Get());
  std::vector<double> key{ static_cast<double>(hash >> 32U), static_cast<double>(hash & UINT32_MAX),
    1.0 * this->EstimatesScales };
  key.insert(key.end(), this->WeightsName.begin(), this->WeightsName.end());
  for (const auto& names : { this->ArrayKinds.Categories, this->ArrayKinds.Angles })
  {
    key.push_back(-1000);
    for (const std::string& name : names)
    {
      key.insert(key.end(), name.c_str(), name.c_str() + name.size() + 1);
    }
  }
  return key;
}

void vtkMeshlessOptions::SetWeights(vtkDoubleArray* weights)
{
  this->Weights = weights ? vtkMeshlessSamples::GetComponent(weights, 0) : nullptr;
  mf_options_set_weights(this->Get(), weights ? weights->GetNumberOfTuples() : 0,
    weights ? this->Weights->GetPointer(0) : nullptr);
}

void vtkMeshlessOptions::Adapt(
  vtkMeshlessCall& call, const vtkMeshlessSamples& samples, vtkDoubleArray* values)
{
  this->SetWeights(samples.Has(this->WeightsName) ? samples.GetValues(this->WeightsName) : nullptr);
  mf_grid grid;
  if (this->EstimatesScales && values && !samples.GetGrid(grid))
  {
    const auto points = samples.GetPositions();
    const auto first = vtkMeshlessSamples::GetComponent(values, 0);
    const mf_samples given{ 3, samples.GetCount(), points->GetPointer(0), first->GetPointer(0) };
    call.Check(mf_estimate_axis_scales(call.Context(), this->Get(), &given, this->Scales.data()));
    mf_options_set_axis_scales(this->Get(), this->Scales[0], this->Scales[1], this->Scales[2]);
  }
}

#include "vtkMeshlessTopologyFilter.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessOrientedPoints.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Fit/vtkMeshlessFit.h"
#include "Fit/vtkMeshlessFitKey.h"

#include <meshless/persistence.h>

#include <vtkDataObject.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkStringArray.h>

struct vtkMeshlessTopologyFilter::Pairs
{
  vtkMeshlessFitKey Of;
  std::string Name;
  const vtkMeshlessFit* Fit;
  vtkMeshlessHandle<mf_complex> Complex{ nullptr, mf_complex_destroy };
  vtkMeshlessHandle<mf_persistence> Persistence{ nullptr, mf_persistence_destroy };
};

vtkMeshlessTopologyFilter::vtkMeshlessTopologyFilter() = default;
vtkMeshlessTopologyFilter::~vtkMeshlessTopologyFilter() = default;

const mf_persistence* vtkMeshlessTopologyFilter::GetPersistence(
  vtkMeshlessCall& call, vtkDataObject* input, bool wantsField, double progress)
{
  const ChosenArray array = this->ChooseScalars(input);
  const vtkMeshlessSamples samples(input, array.Association, vtkMeshlessSamples::ALL);
  const Setting setting = this->GetSetting(input);
  mf_grid grid;
  const bool isFlat = !this->IsOnGlobe({ nullptr, input }); // or else its cells would have a seam
  const bool isOwn = isFlat && !setting.IsMesh && this->GetResolution() == 0 &&
    setting.CellDimension >= (setting.Kind == VOLUME ? 3 : 2);
  const bool isGrid = isOwn && samples.GetGrid(grid);
  const bool hasCells = (isFlat && setting.IsMesh) || (isOwn && !isGrid);
  const bool isGiven = isGrid || (hasCells && array.Association == vtkDataObject::POINT);
  // Without the array, the fit says what else there is.
  const bool needsFit =
    wantsField || !isGiven || !samples.Has(array.Name) || this->HasOwnKind(array.Name);
  const vtkMeshlessFit* fit = needsFit ? &this->FitScalars(call, input, 0.45 * progress) : nullptr;
  const vtkMeshlessFitKey key(input,
    { fit ? static_cast<double>(fit->GetTime()) : 0, 1.0 * array.Association,
      1.0 * this->GetDomain(), 1.0 * this->GetResolution(), 1.0 * this->GetComponent(),
      1.0 * this->GetExtrapolate(), 1.0 * this->GetValueScale() },
    { array.Name });
  if (this->CachedPairs && this->CachedPairs->Of == key)
  {
    return this->CachedPairs->Persistence.get();
  }
  this->CachedPairs.reset();
  auto pairs = std::make_unique<Pairs>(Pairs{ key, array.Name, fit });
  const mf_field* field = fit ? fit->GetFields().front().Handle.get() : nullptr;

  const auto options = vtkMeshlessOwn(mf_topology_options_create(), mf_topology_options_destroy);
  mf_topology_options_set_component(options.get(), this->GetComponent());
  mf_topology_options_set_resolution(options.get(), this->GetResolution());
  mf_topology_options_set_extrapolate(options.get(), this->GetExtrapolate());
  mf_topology_options_set_value_scale(
    options.get(), static_cast<mf_value_scale>(this->GetValueScale()));
  const double middle = (fit ? 0.6 : 0.25) * progress;
  call.SetSpan(fit ? 0.45 * progress : 0, middle);
  if (hasCells)
  {
    const int dimension = setting.IsMesh ? 2 : 3;
    const vtkMeshlessCells cells(input, dimension);
    call.Make(pairs->Complex, mf_complex_create_cells, cells.Points->GetNumberOfTuples(),
      cells.Points->GetPointer(0), dimension, cells.Count, cells.Corners.data());
  }
  else if (isGrid)
  {
    call.Make(pairs->Complex, mf_complex_create_grid, &grid);
  }
  else
  {
    const vtkMeshlessOrientedPoints given(input);
    call.Make(pairs->Complex, mf_complex_create_oriented, field,
      static_cast<mf_domain_kind>(setting.Kind), options.get(), given.Count, given.Points,
      given.Normals);
  }
  call.SetSpan(middle, progress);
  const auto values = isGiven ? samples.GetValues(array.Name) : nullptr;
  const mf_array given{ array.Name.c_str(), values ? values->GetNumberOfComponents() : 0,
    values ? values->GetPointer(0) : nullptr };
  call.Make(pairs->Persistence, mf_persistence_compute, pairs->Complex.get(),
    values ? &given : nullptr, field, options.get());
  this->CachedPairs = std::move(pairs);
  return this->CachedPairs->Persistence.get();
}

int vtkMeshlessTopologyFilter::GetDimension() const
{
  return mf_complex_dimension(this->CachedPairs->Complex.get());
}

void vtkMeshlessTopologyFilter::Report(vtkFieldData* report) const
{
  namespace names = vtkMeshlessArrayNames;
  const Pairs& pairs = *this->CachedPairs;
  if (pairs.Fit)
  {
    pairs.Fit->Report(report);
  }
  else
  {
    const mf_persistence* p = pairs.Persistence.get();
    vtkMeshlessReport<vtkStringArray>(report, names::Array, pairs.Name);
    vtkMeshlessReport<vtkIdTypeArray>(
      report, names::SkippedSamples, mf_persistence_skipped_count(p));
    vtkMeshlessReport<vtkIdTypeArray>(report, names::MergedSamples, mf_persistence_merged_count(p));
  }
  vtkMeshlessReport<vtkStringArray>(report, names::Domain, mf_complex_name(pairs.Complex.get()));
  vtkMeshlessReport<vtkIntArray>(
    report, names::Resolution, mf_complex_resolution(pairs.Complex.get()));
}

#include "vtkMeshlessFieldFilter.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCellList.h"
#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessModel.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Calls/vtkMeshlessTeam.h"
#include "Fit/vtkMeshlessFit.h"
#include "Fit/vtkMeshlessGeometryCache.h"
#include "Fit/vtkMeshlessHeights.h"
#include "Ranks/vtkMeshlessGather.h"

#include <vtkInformation.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>

static_assert(
  int{ vtkMeshlessFieldFilter::SPLINE_QUASI_INTERPOLANT } == MF_METHOD_SPLINE_QUASI_INTERPOLANT &&
    int{ vtkMeshlessFieldFilter::SMOOTHING_MANUAL } == MF_SMOOTHING_MANUAL &&
    int{ vtkMeshlessFieldFilter::WINDOW_SHEPARD } == MF_WINDOW_SHEPARD &&
    int{ vtkMeshlessFieldFilter::ANISOTROPY_OFF } == MF_ANISOTROPY_OFF &&
    int{ vtkMeshlessFieldFilter::BOUNDS_MANUAL } == MF_BOUNDS_MANUAL &&
    int{ vtkMeshlessFieldFilter::SCALE_LOGARITHMIC } == MF_SCALE_LOGARITHMIC &&
    int{ vtkMeshlessFieldFilter::FILTER_ON } == MF_OUTLIER_FILTER_ON &&
    int{ vtkMeshlessFieldFilter::MATERN } == MF_KERNEL_MATERN,
  "The enumerations are passed to libmeshless as they are.");

struct vtkMeshlessFieldFilter::Cache
{
  std::optional<vtkMeshlessFitKey> Of;
  std::optional<vtkMeshlessFit> Fit;
  vtkMeshlessGeometryCache Geometries;
};

vtkMeshlessFieldFilter::vtkMeshlessFieldFilter()
  : Caches{ std::make_unique<Cache>(), std::make_unique<Cache>() }
  , Carried(std::make_unique<Cache>())
{
}

vtkMeshlessFieldFilter::~vtkMeshlessFieldFilter() = default;

void vtkMeshlessFieldFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Method: " << this->Method << "\n"
     << indent << "Kernel: " << this->Kernel << "\n"
     << indent << "PolynomialDegree: " << this->PolynomialDegree << "\n"
     << indent << "Neighbors: " << this->Neighbors << "\n"
     << indent << "Radius: " << this->Radius << "\n"
     << indent << "ShapeParameter: " << this->ShapeParameter << "\n"
     << indent << "AxisScales: " << this->AxisScales[0] << " " << this->AxisScales[1] << " "
     << this->AxisScales[2] << "\n"
     << indent << "AxisRotation: " << this->AxisRotation[0] << " " << this->AxisRotation[1] << " "
     << this->AxisRotation[2] << "\n"
     << indent << "Anisotropy: " << this->Anisotropy << "\n"
     << indent << "UseCells: " << this->UseCells << "\n"
     << indent << "EstimateAxisScales: " << this->EstimateAxisScales << "\n"
     << indent << "UseRegressionPlane: " << this->UseRegressionPlane << "\n"
     << indent << "Smoothing: " << this->Smoothing << "\n"
     << indent << "SmoothingLength: " << this->SmoothingLength << "\n"
     << indent << "SampleWeights: " << this->SampleWeights << "\n"
     << indent << "WindowWeights: " << this->WindowWeights << "\n"
     << indent << "NumberOfSplines: " << this->NumberOfSplines[0] << " " << this->NumberOfSplines[1]
     << " " << this->NumberOfSplines[2] << "\n"
     << indent << "OutlierFilter: " << this->OutlierFilter << "\n"
     << indent << "NoiseLevel: " << this->NoiseLevel << "\n"
     << indent << "ValidDistance: " << this->ValidDistance << "\n"
     << indent << "ValueBounds: " << this->ValueBounds << "\n"
     << indent << "ManualBounds: " << this->ManualBounds[0] << " " << this->ManualBounds[1] << "\n"
     << indent << "ValueScale: " << this->ValueScale << "\n"
     << indent << "CoordinateSystem: " << this->CoordinateSystem << "\n"
     << indent << "HeightField: " << this->HeightField << "\n";
}

vtkSmartPointer<vtkDataObject> vtkMeshlessFieldFilter::Prepare(
  vtkMeshlessCall& call, vtkDataObject* input)
{
  vtkSmartPointer<vtkDataObject> points = this->Superclass::Prepare(call, input);
  this->HeightArray.clear();
  if (this->HeightField < HEIGHT_FIELD_AUTOMATIC || this->HeightField > HEIGHT_FIELD_ON)
  {
    throw std::runtime_error(
      "There is no HeightField number " + std::to_string(this->HeightField) + ".");
  }
  const bool isAsked = this->HeightField == HEIGHT_FIELD_ON;
  if (!points || this->HeightField == HEIGHT_FIELD_OFF || (!isAsked && this->WantsSpace()))
  {
    return points;
  }
  vtkMeshlessHeights heights(this->GetTeam(), points);
  if (isAsked ? heights.IsOfModel() : !heights.Detect(call, this->GetMainArrayName()))
  {
    return points;
  }
  auto flat = heights.Flatten();
  this->HeightArray = heights.GetName();
  this->TakesGround = heights.TakesGround();
  return flat;
}

void vtkMeshlessFieldFilter::Finish(vtkDataObject* output, int port)
{
  if (!this->IsHeightField())
  {
    return;
  }
  if (port == 0)
  {
    vtkMeshlessReport<vtkStringArray>(output->GetFieldData(), vtkMeshlessArrayNames::HeightField,
      this->TakesGround ? "Ground" : "All Points");
  }
  if (vtkPolyData::SafeDownCast(output) && this->LiftsOutput() && !vtkMeshlessModel::Find(output))
  {
    vtkMeshlessLift(vtkPolyData::SafeDownCast(output), this->HeightArray);
  }
}

void vtkMeshlessFieldFilter::AppendName(std::vector<std::string>& names, const char* name)
{
  if (name && *name)
  {
    this->Append(names, name);
  }
}

bool vtkMeshlessFieldFilter::HasOwnKind(const std::string& array) const
{
  return std::count(this->CategoryArrays.begin(), this->CategoryArrays.end(), array) > 0 ||
    std::count(this->AngleArrays.begin(), this->AngleArrays.end(), array) > 0;
}

bool vtkMeshlessFieldFilter::IsOnGlobe(const vtkMeshlessOutline& input) const
{
  return this->CoordinateSystem == COORDINATES_AUTOMATIC
    ? input.IsGeographic
    : this->CoordinateSystem == LONGITUDE_LATITUDE;
}

const vtkMeshlessFit& vtkMeshlessFieldFilter::FitScalars(
  vtkMeshlessCall& call, vtkDataObject* input, double progress)
{
  const ChosenArray array = this->ChooseScalars(input);
  return this->Fit(call, { nullptr, input }, { array.Name }, {}, progress, array.Association);
}

bool vtkMeshlessFieldFilter::FollowsCells(int dimension) const
{
  return this->UseCells && dimension >= 2;
}

bool vtkMeshlessFieldFilter::CanShare(const vtkMeshlessOutline& input) const
{
  return !input.HasModel && (input.Image || !this->FollowsCells(input.CellDimension)) &&
    !this->EstimateAxisScales && !this->NeedsAllSamples() &&
    mf_options_can_share(this->CreateFieldOptions(input).Get());
}

const vtkMeshlessFit& vtkMeshlessFieldFilter::Fit(vtkMeshlessCall& call,
  const vtkMeshlessOutline& input, const std::vector<std::string>& arrays,
  const vtkMeshlessRegion& region, double progress, int association)
{
  return this->FitInto(
    *this->Caches[input.Team != nullptr], call, input, arrays, region, progress, association);
}

const vtkMeshlessFit& vtkMeshlessFieldFilter::FitCarried(
  vtkMeshlessCall& call, vtkDataObject* input, const std::vector<std::string>& arrays)
{
  return this->FitInto(*this->Carried, call, { nullptr, input }, arrays, {}, 1, -1);
}

const vtkMeshlessFit& vtkMeshlessFieldFilter::FitInto(Cache& cache, vtkMeshlessCall& call,
  const vtkMeshlessOutline& input, const std::vector<std::string>& arrays,
  const vtkMeshlessRegion& region, double progress, int association)
{
  vtkMeshlessTeam* team = input.Team;
  const bool shares = team && this->CanShare(input);
  std::vector<double> settings = this->CreateFieldOptions(input).GetKey();
  settings.insert(settings.end(), { 1.0 * this->FollowsCells(2), 1.0 * this->FollowsCells(3) });
  if (shares)
  {
    const std::array<double, 6> bounds = region.Bounds.value_or(std::array<double, 6>{});
    settings.insert(settings.end(), bounds.begin(), bounds.end());
    settings.insert(
      settings.end(), { 1.0 * region.Resolution, 1.0 * team->GetRank(), 1.0 * team->GetSize() });
  }
  std::vector<double> all = settings;
  vtkUnsignedCharArray* model = vtkMeshlessModel::Find(input.Input);
  all.insert(all.end(), { 1.0 * association, model ? static_cast<double>(model->GetMTime()) : 0 });
  const vtkMeshlessFitKey key(input.Input, all, arrays);

  if (team ? team->All(cache.Of == key) : cache.Of == key)
  {
    return *cache.Fit;
  }
  cache.Of.reset();
  cache.Fit.reset();
  const auto whole =
    team && !shares ? vtkMeshlessGather(*team, input.Input, true, this->UseCells) : nullptr;
  vtkMeshlessOutline source = whole ? vtkMeshlessOutline(nullptr, whole) : input;
  source.UsesCells = !shares && this->FollowsCells(vtkMeshlessCells::GetDimension(source.Input)) &&
    vtkMeshlessCellList::IsMesh(source.Input);
  cache.Geometries.Begin(vtkMeshlessFitKey::OfShape(source.Input, settings),
    this->GetInputInformation()->Has(vtkStreamingDemandDrivenPipeline::TIME_RANGE()));
  vtkMeshlessOptions options = this->CreateFieldOptions(input);
  if (&cache == this->Carried.get())
  {
    options.SetKinds({ this->CategoryArrays, this->AngleArrays, true });
  }
  try
  {
    cache.Fit.emplace(call, source, vtkMeshlessFit::Wanted{ arrays, association, false, region },
      std::move(options), 0, progress, &cache.Geometries);
    if (team)
    {
      team->CheckForFailure();
    }
  }
  catch (...)
  {
    cache.Geometries.Clear(); // the ranks may have got unequally far with it
    throw;
  }
  cache.Of = key;
  return *cache.Fit;
}

std::vector<double> vtkMeshlessFieldFilter::GetFieldSettings() const
{
  return this->CreateFieldOptions().GetKey();
}

vtkMeshlessOptions vtkMeshlessFieldFilter::CreateFieldOptions() const
{
  vtkMeshlessOptions made(this->AxisScales, this->EstimateAxisScales,
    this->SampleWeights == "None" ? "" : this->SampleWeights);
  mf_options* options = made.Get();
  mf_options_set_method(options, static_cast<mf_method>(this->Method));
  mf_options_set_kernel(options, static_cast<mf_kernel>(this->Kernel));
  mf_options_set_needs_hessian(options, this->NeedsHessian());
  mf_options_set_degree(options, this->PolynomialDegree);
  mf_options_set_neighbors(options, this->Neighbors);
  mf_options_set_radius(options, this->Radius);
  mf_options_set_shape(options, this->ShapeParameter);
  mf_options_set_axis_rotation(
    options, this->AxisRotation[0], this->AxisRotation[1], this->AxisRotation[2]);
  mf_options_set_anisotropy(options,
    this->EstimateAxisScales ? MF_ANISOTROPY_OFF : static_cast<mf_anisotropy>(this->Anisotropy));
  mf_options_set_regression_plane(options, this->UseRegressionPlane);
  mf_options_set_smoothing(options, static_cast<mf_smoothing>(this->Smoothing));
  mf_options_set_smoothing_length(options, this->SmoothingLength);
  mf_options_set_window_weights(options, static_cast<mf_window_weights>(this->WindowWeights));
  mf_options_set_splines(
    options, this->NumberOfSplines[0], this->NumberOfSplines[1], this->NumberOfSplines[2]);
  for (int a = 0; a < 3; ++a)
  {
    mf_options_set_knots(
      options, a, static_cast<int>(this->Knots[a].size()), this->Knots[a].data());
  }
  mf_options_set_outlier_filter(options, static_cast<mf_outlier_filter>(this->OutlierFilter));
  mf_options_set_noise(options, this->NoiseLevel);
  mf_options_set_valid_distance(options, this->ValidDistance);
  mf_options_set_value_bounds(options, static_cast<mf_value_bounds>(this->ValueBounds));
  mf_options_set_manual_bounds(options, this->ManualBounds[0], this->ManualBounds[1]);
  mf_options_set_value_scale(options, static_cast<mf_value_scale>(this->ValueScale));
  made.SetKinds({ this->CategoryArrays, this->AngleArrays, this->TakesIdsAsCategories() });
  return made;
}

vtkMeshlessOptions vtkMeshlessFieldFilter::CreateFieldOptions(const vtkMeshlessOutline& input) const
{
  vtkMeshlessOptions made = this->CreateFieldOptions();
  mf_options_set_coordinate_system(
    made.Get(), this->IsOnGlobe(input) ? MF_LONGITUDE_LATITUDE : MF_CARTESIAN);
  return made;
}

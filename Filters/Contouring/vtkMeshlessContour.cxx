#include "vtkMeshlessContour.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessOrientedPoints.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Calls/vtkMeshlessTeam.h"
#include "Fit/vtkMeshlessFit.h"
#include "Fit/vtkMeshlessHeights.h"
#include "Ranks/vtkMeshlessGather.h"
#include "vtkMeshlessResults.h"

#include <meshless/contour.h>

#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>

#include <iterator>

vtkStandardNewMacro(vtkMeshlessContour);

vtkMeshlessContour::vtkMeshlessContour()
{
  this->vtkAlgorithm::SetNumberOfInputPorts(2);
}

int vtkMeshlessContour::FillInputPortInformation(int port, vtkInformation* info)
{
  return port == 0 ? this->Superclass::FillInputPortInformation(port, info)
                   : TakeOptional("vtkDataObject", info);
}

void vtkMeshlessContour::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  for (const double value : this->Values)
  {
    os << indent << "Value: " << value << "\n";
  }
  for (const std::string& name : this->Arrays)
  {
    os << indent << "Array: " << name << "\n";
  }
  os << indent << "NumberOfLevels: " << this->NumberOfLevels << "\n"
     << indent << "Tolerance: " << this->Tolerance << "\n";
}

void vtkMeshlessContour::SetNumberOfContours(int count)
{
  this->Values.resize(std::max(count, 0));
  this->Modified();
}

void vtkMeshlessContour::SetValue(int index, double value)
{
  if (index >= 0)
  {
    this->Values.resize(std::max<size_t>(this->Values.size(), index + 1L));
    this->Values[index] = value;
    this->Modified();
  }
}

const mf_domain* vtkMeshlessContour::GetDomainOf(
  vtkMeshlessCall& call, vtkDataObject* input, vtkDataObject* mesh, const vtkMeshlessFit& fit)
{
  const std::tuple key(fit.GetTime(), mesh ? mesh->GetMTime() : 0, this->GetDomain());
  if (this->CachedDomain && key == this->CachedFor)
  {
    return this->CachedDomain.get();
  }
  this->CachedDomain.reset();
  const Setting setting = this->GetSetting(input);
  vtkMeshlessHandle<mf_domain> domain(nullptr, mf_domain_destroy);
  const mf_field* field = fit.GetFields().front().Handle.get();
  if (mesh ||
    (setting.IsMesh && mf_field_metric(field, 0) != MF_METRIC_CELLS &&
      mf_field_coordinate_system(field) == MF_CARTESIAN))
  {
    const vtkMeshlessCells faces(mesh ? mesh : input, 2);
    call.Make(domain, mf_domain_create_mesh, faces.Points->GetNumberOfTuples(),
      faces.Points->GetPointer(0), faces.Count, faces.Corners.data());
  }
  else
  {
    const vtkMeshlessOrientedPoints given(input);
    call.Make(domain, mf_domain_create_oriented, field, 0,
      static_cast<mf_domain_kind>(setting.Kind), given.Count, given.Points, given.Normals);
  }
  this->CachedDomain = std::move(domain);
  this->CachedFor = key;
  return this->CachedDomain.get();
}

std::vector<double> vtkMeshlessContour::ChooseLevels(
  vtkMeshlessCall& call, const vtkMeshlessFit& fit)
{
  std::vector<double> levels;
  if (this->NumberOfLevels == 0 && !this->Values.empty())
  {
    std::copy_if(this->Values.begin(), this->Values.end(), std::back_inserter(levels),
      [&](double value) { return std::find(levels.begin(), levels.end(), value) == levels.end(); });
    return levels;
  }
  const mf_field* field = fit.GetFields().front().Handle.get();
  double range[2] = { 0, 0 };
  call.Check(mf_field_range(call.Context(), field, 0, this->GetComponent(), range));
  if (this->NumberOfLevels == 0 && !this->IsHeightField())
  {
    return { (range[0] + range[1]) / 2 };
  }
  constexpr int levelsOfMap = 10;
  const mf_value_scale scale = this->IsHeightField() ? MF_SCALE_LINEAR
    : mf_field_value_scale(field, 0) == MF_SCALE_LOGARITHMIC
    ? MF_SCALE_LOGARITHMIC
    : static_cast<mf_value_scale>(this->GetValueScale());
  levels.resize(2 * MF_MOST_LEVELS);
  int count = 0;
  call.Check(mf_choose_levels(call.Context(), range, scale,
    this->NumberOfLevels ? this->NumberOfLevels : levelsOfMap, levels.data(), &count));
  levels.resize(std::max(count, 1), range[0]);
  return levels;
}

void vtkMeshlessContour::Carry(vtkMeshlessCall& call, vtkDataObject* input, vtkPolyData* output)
{
  vtkPointData* arrays = output->GetPointData();
  const std::string contoured = arrays->GetScalars()->GetName();
  std::vector<std::string> others;
  std::copy_if(this->Arrays.begin(), this->Arrays.end(), std::back_inserter(others),
    [&](const std::string& name) { return !arrays->HasArray(name.c_str()); });
  if (others.empty())
  {
    return;
  }
  vtkMeshlessResults results(output, { false, false, false, false });
  for (const vtkMeshlessFit::Field& field : this->FitCarried(call, input, others).GetFields())
  {
    results.Evaluate(call, field);
  }
  arrays->SetActiveScalars(contoured.c_str());
}

void vtkMeshlessContour::Draw(
  vtkMeshlessCall& call, const vtkMeshlessFit& fit, const mf_domain* domain, vtkPolyData* output)
{
  const vtkMeshlessFit::Field& field = fit.GetFields().front();
  const auto options = vtkMeshlessOwn(mf_contour_options_create(), mf_contour_options_destroy);
  mf_contour_options_set_component(options.get(), this->GetComponent());
  mf_contour_options_set_resolution(options.get(), this->GetResolution());
  mf_contour_options_set_tolerance(options.get(), this->Tolerance);
  mf_contour_options_set_extrapolate(options.get(), this->GetExtrapolate());
  const std::vector<double> levels = this->ChooseLevels(call, fit);
  call.SetSpan(0.5, 1);
  vtkMeshlessHandle<mf_mesh> mesh(nullptr, mf_mesh_destroy);
  call.Make(mesh, mf_contour, field.Handle.get(), domain, options.get(),
    static_cast<int>(levels.size()), levels.data());

  vtkMeshlessCopyMesh(mesh.get(), output);
  const std::string name = vtkMeshlessFreeName(output->GetPointData(), field.Arrays.front().Name);
  output->GetPointData()->SetScalars(vtkMeshlessCopyArray<vtkDoubleArray>(
    name.c_str(), mf_mesh_levels(mesh.get()), 1, mf_mesh_point_count(mesh.get())));
  vtkFieldData* report = output->GetFieldData();
  fit.Report(report);
  report->AddArray(vtkMeshlessCopyArray<vtkDoubleArray>(
    vtkMeshlessArrayNames::Levels, levels.data(), 1, static_cast<vtkIdType>(levels.size())));
  vtkMeshlessReport<vtkStringArray>(report, vtkMeshlessArrayNames::Domain, mf_domain_name(domain));
  vtkMeshlessReport<vtkIntArray>(report, vtkMeshlessArrayNames::Resolution,
    this->GetResolution() ? this->GetResolution() : mf_domain_resolution(domain));
}

bool vtkMeshlessContour::DrawTogether(
  vtkMeshlessCall& call, const vtkMeshlessOutline& input, vtkPolyData* output)
{
  const Setting setting = this->GetSetting(input.CellDimension, input.Image);
  if (setting.IsMesh || setting.Kind == SURFACE || (input.Image && input.CellDimension < 3) ||
    !this->CanShare(input))
  {
    return false;
  }
  // Parts that suit the least automatic resolution suit all higher ones, without another fit.
  const int resolution =
    this->GetResolution() < MF_LEAST_RESOLUTION ? std::max(this->GetResolution(), 0) : 0;
  const ChosenArray array = this->ChooseScalars(input.Arrays);
  if (this->HasOwnKind(array.Name))
  {
    return false;
  }
  const vtkMeshlessFit& fit =
    this->Fit(call, input, { array.Name }, { {}, resolution }, 0.4, array.Association);
  vtkMeshlessHandle<mf_domain> domain(nullptr, mf_domain_destroy);
  call.Make(domain, mf_domain_create, fit.GetFields().front().Handle.get(), 0,
    static_cast<mf_domain_kind>(setting.Kind));
  if (std::string(mf_domain_name(domain.get())) != "Volume")
  {
    return false;
  }
  this->Draw(call, fit, domain.get(), output);
  return true;
}

int vtkMeshlessContour::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      vtkSmartPointer<vtkDataObject> input = vtkDataObject::GetData(inputs[0]);
      vtkSmartPointer<vtkDataObject> mesh = vtkDataObject::GetData(inputs[1]);
      mesh = mesh && this->IsHeightField() ? vtkMeshlessFlatten(mesh) : mesh;
      if (vtkMeshlessTeam* team = this->GetTeam())
      {
        if (!mesh && this->Arrays.empty() && this->DrawTogether(call, { team, input }, output))
        {
          return;
        }
        input = vtkMeshlessGather(*team, input, false, this->GetUseCells());
        mesh = mesh ? vtkMeshlessGather(*team, mesh, false) : nullptr;
        if (team->GetRank() > 0)
        {
          return;
        }
      }
      const vtkMeshlessFit& fit = this->FitScalars(call, input, 0.4);
      call.SetSpan(0.4, 0.5);
      this->Draw(call, fit, this->GetDomainOf(call, input, mesh, fit), output);
      this->Carry(call, input, output);
    });
}

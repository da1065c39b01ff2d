#include "vtkMeshlessSurfaceReconstruction.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Fit/vtkMeshlessFit.h"
#include "Fit/vtkMeshlessFitKey.h"
#include "vtkMeshlessSurfaceModel.h"

#include <meshless/surface_reconstruction.h>

#include <vtkIdTypeArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>

#include <cmath>

namespace names = vtkMeshlessArrayNames;

struct vtkMeshlessSurfaceReconstruction::Fitted
{
  vtkMeshlessFitKey Of;
  vtkMeshlessHandle<mf_surface> Surface{ nullptr, mf_surface_destroy };
  std::string NormalsName;
  std::unique_ptr<vtkMeshlessFit> Arrays; // those that are interpolated, if any
};

namespace
{
// The values of a named point array, or null for no name.
vtkSmartPointer<vtkDoubleArray> GetArray(
  const vtkMeshlessSamples& samples, const std::string& name, int components)
{
  auto values = name.empty() || !samples.Has(name) ? nullptr : samples.GetValues(name);
  if (!name.empty() && (!values || values->GetNumberOfComponents() != components))
  {
    throw std::runtime_error("The input has no point array '" + name + "' of " +
      std::to_string(components) + " components. Choose another.");
  }
  return values;
}

// Real numbers and colours vary smoothly. Other arrays hold labels, and come from the nearest
// sample.
std::vector<std::string> ListSmoothArrays(
  const vtkMeshlessSamples& samples, const std::string& normals)
{
  vtkNew<vtkPointData> layout;
  samples.CopyTuples(nullptr, 0, layout, normals);
  std::vector<std::string> smooth;
  for (int i = 0; i < layout->GetNumberOfArrays(); ++i)
  {
    vtkDataArray* array = layout->GetArray(i);
    const int type = array && array->GetName() ? array->GetDataType() : VTK_VOID;
    if ((type == VTK_FLOAT || type == VTK_DOUBLE ||
          (type == VTK_UNSIGNED_CHAR && array->GetNumberOfComponents() > 2)) &&
      samples.Has(array->GetName()))
    {
      smooth.emplace_back(array->GetName());
    }
  }
  return smooth;
}

// Overwrites the nearest sample's values, except where that sample has none.
void Interpolate(vtkMeshlessCall& call, const vtkMeshlessFit::Field& field, const mf_mesh* mesh,
  vtkPointData* arrays)
{
  const vtkIdType count = mf_mesh_point_count(mesh);
  std::vector<std::vector<double>> values;
  std::vector<mf_output> outputs;
  for (const vtkMeshlessFit::Array& array : field.Arrays)
  {
    values.emplace_back(count * array.ComponentNames.size());
    outputs.push_back({ values.back().data(), nullptr, nullptr, nullptr, nullptr });
  }
  call.Check(mf_field_evaluate(
    call.Context(), field.Handle.get(), count, mf_mesh_points(mesh), outputs.data()));
  for (size_t a = 0; a < values.size(); ++a)
  {
    vtkDataArray* array = arrays->GetArray(field.Arrays[a].Name.c_str());
    const int components = array->GetNumberOfComponents();
    const bool isColor = array->GetDataType() == VTK_UNSIGNED_CHAR;
    for (vtkIdType i = 0; i < count * components; ++i)
    {
      if (!std::isnan(array->GetComponent(i / components, static_cast<int>(i % components))))
      {
        array->SetComponent(i / components, static_cast<int>(i % components),
          isColor ? std::clamp(values[a][i] + 0.5, 0.0, 255.0) : values[a][i]);
      }
    }
  }
}
}

vtkStandardNewMacro(vtkMeshlessSurfaceReconstruction);

vtkMeshlessSurfaceReconstruction::vtkMeshlessSurfaceReconstruction()
{
  this->SetNumberOfOutputPorts(4);
}

int vtkMeshlessSurfaceReconstruction::FillOutputPortInformation(int port, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 3 ? "vtkImageData" : "vtkPolyData");
  return 1;
}

int vtkMeshlessSurfaceReconstruction::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  const auto last = [this](int axis)
  { return this->ComputeModel ? std::clamp(this->SamplingDimensions[axis], 0, 1 << 27) - 1 : -1; };
  vtkInformation* info = outputs->GetInformationObject(3);
  info->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), 0, last(0), 0, last(1), 0, last(2));
  // These were copied from the input, which may be an image too.
  info->Remove(vtkDataObject::ORIGIN());
  info->Remove(vtkDataObject::SPACING());
  info->Remove(vtkDataObject::DIRECTION());
  return 1;
}

void vtkMeshlessSurfaceReconstruction::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Method: " << this->Method << "\n"
     << indent << "Resolution: " << this->Resolution << "\n"
     << indent << "HoleSize: " << this->HoleSize << "\n"
     << indent << "Sparsity: " << this->Sparsity << "\n"
     << indent << "MinimumSupport: " << this->MinimumSupport << "\n"
     << indent << "Detail: " << this->Detail << "\n"
     << indent << "Domain: " << this->Domain << "\n"
     << indent << "RemoveOutliers: " << this->RemoveOutliers << "\n"
     << indent << "ComputeModel: " << this->ComputeModel << "\n";
}

const vtkMeshlessSurfaceReconstruction::Fitted& vtkMeshlessSurfaceReconstruction::Fit(
  vtkMeshlessCall& call, vtkDataObject* input, const vtkMeshlessSamples& samples)
{
  const std::string confidenceName = this->GetChosenArrayName();
  const vtkMeshlessFitKey key(input,
    { 1.0 * this->Method, this->Sparsity, this->MinimumSupport, 1.0 * this->Detail,
      1.0 * this->Domain, 1.0 * this->RemoveOutliers },
    { confidenceName });
  if (this->Cached && this->Cached->Of == key)
  {
    return *this->Cached;
  }
  this->Cached.reset();
  const auto fitted = std::make_shared<Fitted>(
    Fitted{ key, { nullptr, mf_surface_destroy }, samples.GetNormalsName(), nullptr });
  const auto normals = GetArray(samples, fitted->NormalsName, 3);
  const auto confidences = GetArray(samples, confidenceName, 1);
  const auto options = vtkMeshlessOwn(mf_surface_options_create(), mf_surface_options_destroy);
  mf_surface_options_set_method(options.get(), static_cast<mf_surface_method>(this->Method));
  mf_surface_options_set_sparsity(options.get(), this->Sparsity);
  mf_surface_options_set_minimum_support(options.get(), this->MinimumSupport);
  mf_surface_options_set_detail(options.get(), this->Detail);
  mf_surface_options_set_domain(options.get(), static_cast<mf_domain_kind>(this->Domain));
  mf_surface_options_set_remove_outliers(options.get(), this->RemoveOutliers);

  const std::vector<std::string> smooth = ListSmoothArrays(samples, fitted->NormalsName);
  call.SetSpan(0, 0.5);
  call.Make(fitted->Surface, mf_surface_fit, options.get(), samples.GetCount(),
    samples.GetPositions()->GetPointer(0), normals ? normals->GetPointer(0) : nullptr,
    confidences ? confidences->GetPointer(0) : nullptr);
  fitted->Arrays = std::make_unique<vtkMeshlessFit>(call, vtkMeshlessOutline(nullptr, input),
    vtkMeshlessFit::Wanted{ smooth, vtkDataObject::POINT, true, {} }, vtkMeshlessOptions(), 0.5,
    0.6);
  this->Cached = fitted;
  return *fitted;
}

int vtkMeshlessSurfaceReconstruction::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  const int status = this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
      const vtkMeshlessSamples samples(input, vtkDataObject::POINT, vtkMeshlessSamples::VISIBLE);
      const Fitted& fitted = this->Fit(call, input, samples);
      const mf_surface* surface = fitted.Surface.get();
      const double end = this->ComputeModel ? 0.75 : 1;
      call.SetSpan(0.6, end - 0.05);
      vtkMeshlessHandle<mf_mesh> mesh(nullptr, mf_mesh_destroy);
      call.Make(mesh, mf_surface_polygonize, surface, this->Resolution, this->HoleSize);
      const mf_mesh* made = mesh.get();

      samples.CopyTuples(mf_mesh_nearest_samples(made), mf_mesh_point_count(made),
        output->GetPointData(), fitted.NormalsName);
      call.SetSpan(end - 0.05, end);
      for (const vtkMeshlessFit::Field& field : fitted.Arrays->GetFields())
      {
        Interpolate(call, field, made, output->GetPointData());
      }
      vtkMeshlessCopyMesh(made, output);
      vtkFieldData* report = output->GetFieldData();
      vtkMeshlessReport<vtkIntArray>(report, names::Resolution,
        this->Resolution ? this->Resolution : mf_surface_resolution(surface));
      vtkMeshlessReport<vtkDoubleArray>(report, names::EstimatedNoise, mf_surface_noise(surface));
      vtkMeshlessReport<vtkIdTypeArray>(report, names::Centers, mf_surface_center_count(surface));
      vtkMeshlessReport<vtkIdTypeArray>(report, names::Outliers, mf_surface_outlier_count(surface));
      vtkMeshlessReport<vtkStringArray>(report, names::Domain, mf_surface_domain_name(surface));
      if (this->ComputeModel && output->GetNumberOfPoints() > 0)
      {
        namespace model = vtkMeshlessSurfaceModel;
        model::ShowCenters(surface, vtkPolyData::GetData(outputs, 1));
        call.SetSpan(0.75, 0.8);
        model::ShowSamples(call, surface, made, samples, vtkPolyData::GetData(outputs, 2));
        call.SetSpan(0.8, 1);
        model::ShowDistance(call, made, output->GetBounds(), this->SamplingMargin,
          this->SamplingDimensions, vtkImageData::GetData(outputs, 3));
      }
    });
  // Or else the pipeline would run the filter again for the missing image.
  if (vtkImageData::GetData(outputs, 3)->GetNumberOfPoints() == 0 && !this->GetTeam())
  {
    using Pipeline = vtkStreamingDemandDrivenPipeline;
    for (auto* key : { Pipeline::WHOLE_EXTENT(), Pipeline::UPDATE_EXTENT() })
    {
      outputs->GetInformationObject(3)->Set(key, 0, -1, 0, -1, 0, -1);
    }
  }
  return status;
}

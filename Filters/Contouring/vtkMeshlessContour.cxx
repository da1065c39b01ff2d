#include "vtkMeshlessContour.h"

#include "vtkMeshlessArrayNames.h"
#include "vtkMeshlessFit.h"
#include "vtkMeshlessOutput.h"
#include "vtkMeshlessSamples.h"

#include <meshless/contour.h>

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkDataSetSurfaceFilter.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkTriangleFilter.h>
#include <vtkUnsignedCharArray.h>

#include <iterator>

namespace
{
int GetCellDimension(vtkDataObject* input)
{
  int dimension = 0;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(input))
  {
    vtkNew<vtkCellTypes> types;
    // An unstructured grid's own version logs that it is deprecated.
    block->vtkDataSet::GetCellTypes(types);
    for (vtkIdType i = 0; i < types->GetNumberOfTypes(); ++i)
    {
      dimension = std::max(dimension, vtkCellTypes::GetDimension(types->GetCellType(i)));
    }
  }
  return dimension;
}

// The visible faces of all blocks.
mf_status CreateMeshDomain(mf_context* context, vtkDataObject* input, mf_domain** domain)
{
  std::vector<double> points;
  std::vector<int64_t> corners;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(input))
  {
    const auto bare = vtk::TakeSmartPointer(block->NewInstance());
    bare->CopyStructure(block);
    if (block->GetCellGhostArray())
    {
      bare->GetCellData()->AddArray(block->GetCellGhostArray());
    }
    vtkNew<vtkDataSetSurfaceFilter> faces;
    faces->SetInputData(bare);
    vtkNew<vtkTriangleFilter> triangles;
    triangles->SetInputConnection(faces->GetOutputPort());
    triangles->PassLinesOff();
    triangles->PassVertsOff();
    triangles->Update();
    vtkPolyData* mesh = triangles->GetOutput();
    const auto first = static_cast<int64_t>(points.size() / 3);
    vtkUnsignedCharArray* ghosts = mesh->GetCellGhostArray();
    vtkNew<vtkIdList> ids;
    for (vtkIdType i = 0; i < mesh->GetNumberOfPolys(); ++i)
    {
      mesh->GetPolys()->GetCellAtId(i, ids);
      if (ids->GetNumberOfIds() == 3 && !(ghosts && ghosts->GetValue(i)))
      {
        std::transform(ids->begin(), ids->end(), std::back_inserter(corners),
          [=](vtkIdType id) { return first + id; });
      }
    }
    if (mesh->GetNumberOfPoints() > 0)
    {
      const auto own = vtkMeshlessSamples::GetPointsOf(mesh);
      points.insert(points.end(), own->Begin(), own->End());
    }
  }
  return mf_domain_create_mesh(context, static_cast<int64_t>(points.size() / 3), points.data(),
    static_cast<int64_t>(corners.size() / 3), corners.data(), domain);
}
}

vtkStandardNewMacro(vtkMeshlessContour);

void vtkMeshlessContour::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  for (const double value : this->Values)
  {
    os << indent << "Value: " << value << "\n";
  }
  os << indent << "Component: " << this->Component << "\n"
     << indent << "Domain: " << this->Domain << "\n"
     << indent << "Resolution: " << this->Resolution << "\n"
     << indent << "Tolerance: " << this->Tolerance << "\n"
     << indent << "Extrapolate: " << this->Extrapolate << "\n";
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
  vtkMeshlessCall& call, vtkDataObject* input, const vtkMeshlessFit& fit)
{
  const std::pair<vtkMTimeType, int> key(fit.GetTime(), this->Domain);
  if (this->CachedDomain && key == this->CachedFor)
  {
    return this->CachedDomain.get();
  }
  const int dimension = GetCellDimension(input);
  // A flat image is a plane, whose resolution is free. The surface of a solid is its skin.
  const bool isMesh = dimension == 2 ? this->Domain != VOLUME && !vtkImageData::SafeDownCast(input)
                                     : dimension == 3 && this->Domain == SURFACE;
  const auto kind = static_cast<mf_domain_kind>(
    dimension == 3 && this->Domain == AUTOMATIC_DOMAIN ? VOLUME : this->Domain);
  mf_domain* domain = nullptr;
  const mf_status status = isMesh
    ? CreateMeshDomain(call.Context(), input, &domain)
    : mf_domain_create(call.Context(), fit.GetFields().front().Handle.get(), 0, kind, &domain);
  this->CachedDomain = domain ? std::shared_ptr<mf_domain>(domain, mf_domain_destroy) : nullptr;
  this->CachedFor = key;
  call.Check(status);
  return domain;
}

int vtkMeshlessContour::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      const vtkMeshlessFit& fit = this->FitScalars(call, input, 0.4);
      const vtkMeshlessFit::Field& field = fit.GetFields().front();
      call.SetSpan(0.4, 0.5);
      const mf_domain* domain = this->GetDomainOf(call, input, fit);
      const auto options = vtkMeshlessOwn(mf_contour_options_create(), mf_contour_options_destroy);
      mf_contour_options_set_component(options.get(), this->Component);
      mf_contour_options_set_resolution(options.get(), this->Resolution);
      mf_contour_options_set_tolerance(options.get(), this->Tolerance);
      mf_contour_options_set_extrapolate(options.get(), this->Extrapolate);
      std::vector<double> levels;
      std::copy_if(this->Values.begin(), this->Values.end(), std::back_inserter(levels),
        [&](double value)
        { return std::find(levels.begin(), levels.end(), value) == levels.end(); });
      if (levels.empty())
      {
        const std::vector<double>& middles = field.Arrays.front().Middles;
        levels.push_back(
          middles.at(std::clamp<int>(this->Component, 0, static_cast<int>(middles.size()) - 1)));
      }
      call.SetSpan(0.5, 1);
      mf_mesh* made = nullptr;
      const mf_status status = mf_contour(call.Context(), field.Handle.get(), domain, options.get(),
        static_cast<int>(levels.size()), levels.data(), &made);
      const vtkMeshlessHandle<mf_mesh> mesh(made, mf_mesh_destroy);
      call.Check(status);

      vtkMeshlessCopyMesh(made, output);
      std::string name = field.Arrays.front().Name;
      name += output->GetPointData()->HasArray(name.c_str()) ? "_" : "";
      output->GetPointData()->SetScalars(vtkMeshlessCopyArray<vtkDoubleArray>(
        name.c_str(), mf_mesh_levels(made), 1, mf_mesh_point_count(made)));
      vtkFieldData* report = output->GetFieldData();
      fit.Report(static_cast<mf_method>(this->GetMethod()), report);
      vtkMeshlessReport<vtkStringArray>(
        report, vtkMeshlessArrayNames::Domain, mf_domain_name(domain));
      vtkMeshlessReport<vtkIntArray>(report, vtkMeshlessArrayNames::Resolution,
        this->Resolution ? this->Resolution : mf_domain_resolution(domain));
    });
}

#include "vtkMeshlessPatchFit.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOptions.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <meshless/curve_fit.h>

#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>

namespace
{
void Report(const mf_fit_report& r, int dimension, vtkFieldData* report)
{
  namespace names = vtkMeshlessArrayNames;
  vtkMeshlessReport<vtkDoubleArray>(report, names::RMSError, r.rms_error);
  vtkMeshlessReport<vtkDoubleArray>(report, names::MaxError, r.largest_error);
  vtkMeshlessReport<vtkIdTypeArray>(report, names::UsedSamples, r.used);
  vtkMeshlessReport<vtkIntArray>(report, names::PolynomialDegree, r.degree);
  vtkMeshlessReport<vtkIntArray>(report, names::Neighbors, r.neighbors);
  vtkMeshlessReport<vtkIntArray>(report, names::OutlierFilter, r.filters_outliers);
  report->AddArray(
    vtkMeshlessCopyArray<vtkIntArray>(names::NumberOfSplines, r.splines, dimension, 1));
  vtkMeshlessReport<vtkStringArray>(report, names::Domain,
    dimension == 2  ? "Plane"
      : r.is_closed ? "Closed Curve"
      : r.is_curved ? "Open Curve"
                    : "Line");
}
}

vtkStandardNewMacro(vtkMeshlessPatchFit);

vtkMeshlessPatchFit::vtkMeshlessPatchFit()
{
  this->SetNumberOfOutputPorts(2);
  this->vtkMeshlessFieldFilter::SetMethod(SPLINE_QUASI_INTERPOLANT);
}

int vtkMeshlessPatchFit::FitPoints(mf_context* context, const mf_options* options, vtkIdType count,
  const double* points, mf_mesh** meshes)
{
  return mf_fit_patch(context, options, count, points, &meshes[0], &meshes[1]);
}

int vtkMeshlessPatchFit::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData*)
    {
      const vtkMeshlessSamples samples(
        vtkDataObject::GetData(inputs[0]), vtkDataObject::POINT, vtkMeshlessSamples::VISIBLE);
      vtkMeshlessOptions options = this->CreateFieldOptions();
      options.Adapt(call, samples, nullptr);
      mf_mesh* made[2] = { nullptr, nullptr };
      const int status = this->FitPoints(call.Context(), options.Get(), samples.GetCount(),
        samples.GetPositions()->GetPointer(0), made);
      const vtkMeshlessHandle<mf_mesh> meshes[2] = { { made[0], mf_mesh_destroy },
        { made[1], mf_mesh_destroy } };
      call.Check(static_cast<mf_status>(status));
      for (int port = 0; port < 2; ++port)
      {
        const mf_mesh* mesh = meshes[port].get();
        vtkPolyData* output = vtkPolyData::GetData(outputs, port);
        vtkMeshlessCopyMesh(mesh, output);
        output->GetPointData()->RemoveArray(vtkMeshlessArrayNames::ComponentId);
        output->GetPointData()->AddArray(
          vtkMeshlessCopyArray<vtkDoubleArray>(vtkMeshlessArrayNames::StandardError,
            mf_mesh_levels(mesh), 1, mf_mesh_point_count(mesh)));
      }
      Report(*mf_fit_report_of(made[0]), mf_mesh_dimension(made[0]),
        vtkPolyData::GetData(outputs)->GetFieldData());
    });
}

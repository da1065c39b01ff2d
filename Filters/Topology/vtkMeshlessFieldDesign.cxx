#include "vtkMeshlessFieldDesign.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessCopy.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Adapter/vtkMeshlessSelection.h"
#include "Calls/vtkMeshlessCall.h"
#include "vtkMeshlessTopologyOutput.h"

#include <meshless/field_design.h>

#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <numeric>

namespace names = vtkMeshlessArrayNames;

namespace
{
// The input's own cells, if it is polydata that needed no more points.
void CopySurface(vtkDataObject* input, const vtkMeshlessSamples& samples, const mf_design* design,
  vtkPolyData* output)
{
  const mf_mesh* mesh = mf_design_mesh(design);
  const vtkIdType count = mf_mesh_point_count(mesh);
  if (input->IsA("vtkPolyData") && count == samples.GetCount())
  {
    vtkMeshlessCopyData(input, output);
    return;
  }
  vtkMeshlessCopyMesh(mesh, output);
  output->GetPointData()->Initialize();
  std::vector<int64_t> all(samples.GetCount());
  std::iota(all.begin(), all.end(), 0);
  vtkPointData* arrays = output->GetPointData();
  samples.CopyTuples(all.data(), samples.GetCount(), arrays);
  const int64_t* parents = mf_design_parents(design);
  for (vtkIdType i = samples.GetCount(); i < count; ++i, parents += 2)
  {
    for (int a = 0; a < arrays->GetNumberOfArrays(); ++a)
    {
      vtkAbstractArray* array = arrays->GetAbstractArray(a);
      array->InterpolateTuple(i, parents[0], array, parents[1], array, 0.5);
    }
  }
}

void CopyCriticalPoints(const mf_design* design, vtkPolyData* output, vtkFieldData* report)
{
  const mf_critical_points* points = mf_design_critical_points(design);
  vtkMeshlessCopyCriticalPoints(points, names::DesignedField, 0, output);
  const auto requested =
    vtkMeshlessNewArray<vtkIntArray>(names::IsRequested, 1, mf_critical_points_count(points));
  int64_t forced[3] = { 0, 0, 0 };
  for (vtkIdType i = 0; i < requested->GetNumberOfValues(); ++i)
  {
    requested->SetValue(i, mf_design_is_requested(design, i));
    forced[std::min<int>(mf_critical_points_at(points, i)->type, 2)] += !requested->GetValue(i);
  }
  output->GetPointData()->AddArray(requested);
  report->AddArray(vtkMeshlessCopyArray<vtkIdTypeArray>(names::ForcedPoints, forced, 1, 3));
}
}

vtkStandardNewMacro(vtkMeshlessFieldDesign);

vtkMeshlessFieldDesign::vtkMeshlessFieldDesign()
{
  this->vtkAlgorithm::SetNumberOfInputPorts(4);
  this->SetNumberOfOutputPorts(2);
}

void vtkMeshlessFieldDesign::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Method: " << this->Method << "\n"
     << indent << "Maxima, minima and saddles: " << this->Picks[0].size() << " "
     << this->Picks[1].size() << " " << this->Picks[2].size() << "\n"
     << indent << "Template: " << this->Template << "\n"
     << indent << "Component: " << this->Component << "\n"
     << indent << "PersistenceThreshold: " << this->PersistenceThreshold << "\n"
     << indent << "Epsilon: " << this->Epsilon << "\n"
     << indent << "RemoveExtraPoints: " << this->RemoveExtraPoints << "\n";
}

int vtkMeshlessFieldDesign::FillInputPortInformation(int port, vtkInformation* info)
{
  return port == 0 ? this->Superclass::FillInputPortInformation(port, info)
                   : TakeOptional("vtkSelection", info);
}

std::vector<mf_pick> vtkMeshlessFieldDesign::ListPicks(vtkInformationVector** inputs) const
{
  std::vector<mf_pick> picks;
  const std::vector<int>& orders = this->SaddleMultiplicities;
  for (int kind = 0; kind < 3; ++kind)
  {
    std::vector<int64_t> ids = this->Picks[kind];
    vtkMeshlessAddSelectedPoints(
      vtkDataObject::GetData(inputs[0]), vtkDataObject::GetData(inputs[1 + kind]), ids);
    const mf_critical_type types[] = { MF_MAXIMUM, MF_MINIMUM, MF_SADDLE_1 };
    for (size_t i = 0; i < ids.size(); ++i)
    {
      picks.push_back(
        { ids[i], types[kind], orders.empty() ? 1 : orders[std::min(i, orders.size() - 1)] });
    }
  }
  return picks;
}

int vtkMeshlessFieldDesign::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      const auto options = vtkMeshlessOwn(mf_design_options_create(), mf_design_options_destroy);
      mf_design_options_set_method(options.get(), static_cast<mf_design_method>(this->Method));
      mf_design_options_set_epsilon(options.get(), this->Epsilon);
      mf_design_options_set_remove_extra_points(options.get(), this->RemoveExtraPoints);
      mf_design_options_set_threshold(options.get(), this->PersistenceThreshold);
      const vtkMeshlessSamples samples(input, vtkDataObject::POINT, vtkMeshlessSamples::ALL);
      const vtkMeshlessCells faces(input, 2);
      const std::vector<mf_pick> picks = this->ListPicks(inputs);
      vtkSmartPointer<vtkDoubleArray> values;
      if (picks.empty() && !this->Template.empty() && this->Template != "None")
      {
        if (!samples.Has(this->Template))
        {
          throw std::runtime_error(
            "The input has no point array '" + this->Template + "'. Choose another template.");
        }
        values =
          vtkMeshlessSamples::GetComponent(samples.GetValues(this->Template), this->Component);
      }
      vtkMeshlessHandle<mf_design> design(nullptr, mf_design_destroy);
      call.Make(design, mf_design_field, options.get(), samples.GetCount(),
        faces.Points->GetPointer(0), faces.Count, faces.Corners.data(),
        static_cast<int64_t>(picks.size()), picks.data(), values ? values->GetPointer(0) : nullptr);

      CopySurface(input, samples, design.get(), output);
      const vtkIdType count = output->GetNumberOfPoints();
      vtkMeshlessAddPointArray(output,
        vtkMeshlessCopyArray<vtkDoubleArray>(
          names::DesignedField, mf_mesh_levels(mf_design_mesh(design.get())), 1, count),
        true);
      vtkFieldData* report = output->GetFieldData();
      CopyCriticalPoints(design.get(), vtkPolyData::GetData(outputs, 1), report);
      vtkMeshlessReport<vtkIdTypeArray>(report, names::AddedPoints, count - samples.GetCount());
      if (this->Method == LEAST_SQUARES)
      {
        vtkMeshlessReport<vtkDoubleArray>(report, names::Epsilon, mf_design_epsilon(design.get()));
      }
    });
}

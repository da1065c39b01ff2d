#include "vtkMeshlessCriticalPoints.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessCall.h"
#include "vtkMeshlessTopologyOutput.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

namespace names = vtkMeshlessArrayNames;

namespace
{
unsigned GetTypes(int keep)
{
  const unsigned minima = 1U << MF_MINIMUM, maxima = 1U << MF_MAXIMUM;
  const unsigned types[] = { ~0U, minima | maxima, minima, ~(minima | maxima), maxima, maxima };
  if (keep < 0 || keep > vtkMeshlessCriticalPoints::SUMMITS)
  {
    throw std::runtime_error("There is no kind of point number " + std::to_string(keep) + ".");
  }
  return types[keep];
}

void FillProbabilities(vtkMeshlessCall& call, const mf_persistence* persistence,
  const vtkMeshlessSamples& samples, vtkPolyData* output)
{
  samples.CopyTo(output);
  const auto probabilities =
    vtkMeshlessNewArray<vtkDoubleArray>(names::Probability, 1, samples.GetCount());
  call.Check(mf_critical_probability(call.Context(), persistence, samples.GetCount(),
    samples.GetPositions()->GetPointer(0), probabilities->GetPointer(0)));
  output->GetPointData()->AddArray(probabilities);
  output->GetPointData()->SetActiveScalars(names::Probability);
}
}

vtkStandardNewMacro(vtkMeshlessCriticalPoints);

vtkMeshlessCriticalPoints::vtkMeshlessCriticalPoints()
{
  this->SetNumberOfOutputPorts(4);
}

void vtkMeshlessCriticalPoints::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Mode: " << this->Mode << "\n"
     << indent << "PersistenceThreshold: " << this->PersistenceThreshold << "\n"
     << indent << "Keep: " << this->Keep << "\n"
     << indent << "KeepBoundary: " << this->KeepBoundary << "\n"
     << indent << "SeparatrixLimit: " << this->SeparatrixLimit << "\n"
     << indent << "ExtendedDiagram: " << this->ExtendedDiagram << "\n"
     << indent << "ComputeProbability: " << this->ComputeProbability << "\n";
}

int vtkMeshlessCriticalPoints::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      if (this->Mode != SMOOTH && this->Mode != PIECEWISE_LINEAR)
      {
        throw std::runtime_error("There is no mode number " + std::to_string(this->Mode) + ".");
      }
      const auto options =
        vtkMeshlessOwn(mf_topology_options_create(), mf_topology_options_destroy);
      mf_topology_options_set_threshold(options.get(), this->PersistenceThreshold);
      mf_topology_options_set_smooth(options.get(), this->Mode == SMOOTH);
      mf_topology_options_set_separatrix_limit(options.get(), this->SeparatrixLimit);
      mf_topology_options_set_types(options.get(), GetTypes(this->Keep));
      mf_topology_options_set_boundary(options.get(), this->KeepBoundary && this->Keep != SUMMITS);
      const mf_persistence* persistence =
        this->GetPersistence(call, input, this->Mode == SMOOTH || this->ComputeProbability, 0.85);
      const ChosenArray array = this->ChooseScalars(input);

      call.SetSpan(0.85, this->ComputeProbability ? 0.9 : 1);
      vtkMeshlessHandle<mf_critical_points> points(nullptr, mf_critical_points_destroy);
      call.Make(points, mf_critical_points_find, persistence, options.get());
      const int dimension = this->Mode == SMOOTH ? this->GetDimension() : 0;
      vtkMeshlessCopyCriticalPoints(points.get(), array.Name, dimension, output);
      vtkMeshlessCopyDiagram(
        persistence, points.get(), this->ExtendedDiagram, vtkPolyData::GetData(outputs, 1));
      vtkMeshlessCopySeparatrices(points.get(), array.Name, vtkPolyData::GetData(outputs, 2));
      this->Report(output->GetFieldData());
      vtkMeshlessReport<vtkDoubleArray>(output->GetFieldData(), names::PersistenceThreshold,
        this->PersistenceThreshold < 0 ? mf_persistence_automatic_threshold(persistence)
                                       : this->PersistenceThreshold);
      if (this->ComputeProbability)
      {
        call.SetSpan(0.9, 1);
        FillProbabilities(call, persistence,
          vtkMeshlessSamples(input, array.Association, vtkMeshlessSamples::VISIBLE),
          vtkPolyData::GetData(outputs, 3));
      }
    });
}

#include "vtkMeshlessPlacement.h"

#include <vtkDemandDrivenPipeline.h>
#include <vtkDoubleArray.h>
#include <vtkImageAlgorithm.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationExecutivePortKey.h>
#include <vtkInformationKey.h>
#include <vtkNew.h>

#include <array>

namespace
{
using Placement = std::array<double, 6>;

Placement PlacementOf(vtkInformation* port)
{
  Placement placement{};
  if (port->Has(vtkDataObject::ORIGIN()) && port->Has(vtkDataObject::SPACING()))
  {
    port->Get(vtkDataObject::ORIGIN(), placement.data());
    port->Get(vtkDataObject::SPACING(), placement.data() + 3);
  }
  return placement;
}

// On each port downstream it holds the input's placement from which the port's own was derived.
// A filter that is about to run calls its input's keys; a port's list of consumers would not do,
// since it keeps those that have been deleted.
class SourceKey : public vtkInformationKey
{
public:
  SourceKey()
    : vtkInformationKey("SOURCE_PLACEMENT", "vtkMeshlessPlacement")
  {
  }

  void Set(vtkInformation* port, const Placement& placement)
  {
    vtkNew<vtkDoubleArray> held;
    held->SetNumberOfComponents(6);
    held->InsertNextTuple(placement.data());
    this->SetAsObjectBase(port, held);
  }

  void ShallowCopy(vtkInformation* from, vtkInformation* to) override
  {
    this->SetAsObjectBase(to, this->GetAsObjectBase(from));
  }

  void CopyDefaultInformation(
    vtkInformation* request, vtkInformation* input, vtkInformation* output) override
  {
    const Placement current = PlacementOf(input);
    auto* held = vtkDoubleArray::SafeDownCast(this->GetAsObjectBase(output));
    if (request->Has(vtkDemandDrivenPipeline::REQUEST_INFORMATION()))
    {
      this->Set(output, current);
    }
    else if (held && request->Has(vtkDemandDrivenPipeline::REQUEST_DATA_NOT_GENERATED()))
    {
      Placement old{};
      held->GetTuple(0, old.data());
      if (old != current)
      {
        Follow(input, output, old);
        this->Set(output, current);
      }
    }
  }

private:
  // An image filter works out its placement again. Any other has at most passed on the old one.
  static void Follow(vtkInformation* input, vtkInformation* output, const Placement& old)
  {
    vtkExecutive* executive = vtkExecutive::PRODUCER()->GetExecutive(output);
    if (executive && vtkImageAlgorithm::SafeDownCast(executive->GetAlgorithm()))
    {
      vtkNew<vtkInformation> request;
      request->Set(vtkDemandDrivenPipeline::REQUEST_INFORMATION());
      executive->CallAlgorithm(request, vtkExecutive::RequestDownstream,
        executive->GetInputInformation(), executive->GetOutputInformation());
    }
    else if (PlacementOf(output) == old)
    {
      output->CopyEntry(input, vtkDataObject::ORIGIN());
      output->CopyEntry(input, vtkDataObject::SPACING());
    }
  }
};
}

void vtkMeshlessExpectMoves(vtkInformation* port)
{
  // Pipelines that end after this library's static objects still call it.
  static auto* const key = new SourceKey;
  key->Set(port, {});
}

void vtkMeshlessAnnouncePlacement(vtkImageData* image, vtkInformation* port)
{
  port->Set(vtkDataObject::ORIGIN(), image->GetOrigin(), 3);
  port->Set(vtkDataObject::SPACING(), image->GetSpacing(), 3);
}

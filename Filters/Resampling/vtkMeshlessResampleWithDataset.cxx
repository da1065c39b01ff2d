#include "vtkMeshlessResampleWithDataset.h"

#include "vtkMeshlessCall.h"
#include "vtkMeshlessSamples.h"

#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointSet.h>
#include <vtkStreamingDemandDrivenPipeline.h>

namespace
{
// The copy shares the destination's arrays, but not the objects that list them.
void CopyDestination(vtkDataObject* destination, vtkDataObject* copy)
{
  if (auto* composite = vtkCompositeDataSet::SafeDownCast(destination))
  {
    auto* blocks = vtkCompositeDataSet::SafeDownCast(copy);
    blocks->CopyStructure(composite);
    blocks->GetFieldData()->ShallowCopy(composite->GetFieldData());
    const auto block = vtk::TakeSmartPointer(composite->NewIterator());
    for (block->InitTraversal(); !block->IsDoneWithTraversal(); block->GoToNextItem())
    {
      const auto own = vtk::TakeSmartPointer(block->GetCurrentDataObject()->NewInstance());
      CopyDestination(block->GetCurrentDataObject(), own);
      blocks->SetDataSet(block, own);
    }
    return;
  }
  copy->ShallowCopy(destination);
  auto* pointSet = vtkPointSet::SafeDownCast(copy);
  if (pointSet && pointSet->GetPoints() && pointSet->GetPoints()->GetDataType() != VTK_DOUBLE)
  {
    vtkNew<vtkPoints> points;
    points->SetData(vtkMeshlessSamples::GetPointsOf(pointSet));
    pointSet->SetPoints(points);
  }
}
}

vtkStandardNewMacro(vtkMeshlessResampleWithDataset);

vtkMeshlessResampleWithDataset::vtkMeshlessResampleWithDataset()
{
  this->vtkAlgorithm::SetNumberOfInputPorts(2);
}

void vtkMeshlessResampleWithDataset::SetDestinationConnection(vtkAlgorithmOutput* destination)
{
  this->SetInputConnection(1, destination);
}

void vtkMeshlessResampleWithDataset::SetDestinationData(vtkDataObject* destination)
{
  this->SetInputData(1, destination);
}

int vtkMeshlessResampleWithDataset::FillOutputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkDataObject");
  return 1;
}

int vtkMeshlessResampleWithDataset::RequestDataObject(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* destination = vtkDataObject::GetData(inputs[1]);
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  if (destination && (!output || output->GetDataObjectType() != destination->GetDataObjectType()))
  {
    outputs->GetInformationObject(0)->Set(
      vtkDataObject::DATA_OBJECT(), vtk::TakeSmartPointer(destination->NewInstance()));
  }
  return destination != nullptr;
}

int vtkMeshlessResampleWithDataset::RequestInformation(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  // The executive has copied the samples' information. The shape is the destination's.
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  vtkInformation* destination = inputs[1]->GetInformationObject(0);
  vtkInformation* info = outputs->GetInformationObject(0);
  info->CopyEntry(destination, Pipeline::WHOLE_EXTENT());
  info->CopyEntry(destination, vtkDataObject::ORIGIN());
  info->CopyEntry(destination, vtkDataObject::SPACING());
  info->CopyEntry(destination, vtkDataObject::DIRECTION());
  vtkDataObject::SetPointDataActiveScalarInfo(info, VTK_DOUBLE, -1);
  if (!inputs[0]->GetInformationObject(0)->Has(Pipeline::TIME_RANGE()))
  {
    info->CopyEntry(destination, Pipeline::TIME_STEPS());
    info->CopyEntry(destination, Pipeline::TIME_RANGE());
  }
  return 1;
}

int vtkMeshlessResampleWithDataset::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  vtkInformation* info = outputs->GetInformationObject(0);
  const int pieces = vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(info);
  return vtkMeshlessCall::Execute(this, info,
    [&](vtkMeshlessCall& call)
    {
      CopyDestination(vtkDataObject::GetData(inputs[1]), output);
      if (pieces <= 1 && vtkMeshlessSamples::GetBlocks(output).empty())
      {
        throw std::runtime_error("The destination mesh has no points. Choose one that has.");
      }
      this->Resample(call, vtkDataObject::GetData(inputs[0]), output);
    });
}

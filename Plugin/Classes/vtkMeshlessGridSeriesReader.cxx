#include "vtkMeshlessGridSeriesReader.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

vtkStandardNewMacro(vtkMeshlessGridSeriesReader);

vtkMeshlessGridSeriesReader::vtkMeshlessGridSeriesReader()
{
  this->vtkAlgorithm::SetNumberOfOutputPorts(2);
}

// The superclass gives the times only to the port that has asked.
int vtkMeshlessGridSeriesReader::RequestInformation(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  const int result = this->Superclass::RequestInformation(request, inputs, outputs);
  const int asked = request->Get(Pipeline::FROM_OUTPUT_PORT()) == 1;
  for (vtkInformationDoubleVectorKey* key : { Pipeline::TIME_STEPS(), Pipeline::TIME_RANGE() })
  {
    outputs->GetInformationObject(1 - asked)->CopyEntry(outputs->GetInformationObject(asked), key);
  }
  return result;
}

#include "vtkMeshlessResampleWithDataset.h"

#include "Adapter/vtkMeshlessCopy.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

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
  return vtkMeshlessCreateLike(vtkDataObject::GetData(inputs[1]), outputs->GetInformationObject(0));
}

int vtkMeshlessResampleWithDataset::RequestInformation(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return AnnounceDestination(inputs, outputs);
}

int vtkMeshlessResampleWithDataset::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return this->FillDestination(inputs, outputs);
}

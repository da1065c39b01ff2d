#include "vtkMeshlessLaplacianFilter.h"

#include "Adapter/vtkMeshlessCopy.h"
#include "vtkMeshlessShape.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>

vtkMeshlessLaplacianFilter::vtkMeshlessLaplacianFilter()
  : Shape(std::make_unique<vtkMeshlessShape>())
{
}

vtkMeshlessLaplacianFilter::~vtkMeshlessLaplacianFilter() = default;

void vtkMeshlessLaplacianFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Laplacian: " << this->Laplacian << "\n"
     << indent << "MassMatrix: " << this->MassMatrix << "\n";
}

int vtkMeshlessLaplacianFilter::FillOutputPortInformation(int port, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkDataObject" : "vtkTable");
  return 1;
}

int vtkMeshlessLaplacianFilter::RequestDataObject(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return vtkMeshlessCreateLike(vtkDataObject::GetData(inputs[0]), outputs->GetInformationObject(0));
}

int vtkMeshlessLaplacianFilter::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData*)
    {
      vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
      vtkDataObject* output = vtkDataObject::GetData(outputs);
      call.SetSpan(0, 0.2);
      this->Shape->Update(call, input, this->Laplacian, this->MassMatrix);
      vtkMeshlessCopyData(input, output);
      this->Shape->Report(output->GetFieldData());
      call.SetSpan(0.2, 1);
      this->AddResults(call, *this->Shape, inputs, outputs);
    });
}

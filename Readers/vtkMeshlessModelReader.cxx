#include "vtkMeshlessModelReader.h"

#include "Adapter/vtkMeshlessModel.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMeshlessModelReader);

vtkMeshlessModelReader::vtkMeshlessModelReader()
{
  this->vtkAlgorithm::SetNumberOfInputPorts(0);
}

void vtkMeshlessModelReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkMeshlessModelReader::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkMeshlessModelReader::RequestData(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      mf_field* field = nullptr;
      const mf_status status = mf_model_load(call.Context(), this->FileName.c_str(), &field);
      const vtkMeshlessHandle<mf_field> owner(field, mf_field_destroy);
      call.Check(status, this->FileName + ": ");
      vtkMeshlessModel::Pack(call, field, output);
    });
}

#include "vtkMeshlessModelWriter.h"

#include "Adapter/vtkMeshlessModel.h"
#include "Calls/vtkMeshlessTeam.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMeshlessModelWriter);

void vtkMeshlessModelWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkMeshlessModelWriter::FillInputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

void vtkMeshlessModelWriter::WriteData()
{
  vtkMeshlessTeam ranks;
  if (ranks.Join(nullptr) && ranks.GetRank() > 0 && !vtkMeshlessModel::Find(this->GetInput()))
  {
    return; // rank 0 has it
  }
  try
  {
    vtkMeshlessCall call(nullptr);
    const auto field = vtkMeshlessModel::Unpack(call, this->GetInput());
    call.Check(
      mf_model_save(call.Context(), field.get(), this->FileName.c_str()), this->FileName + ": ");
  }
  catch (const std::exception& failure)
  {
    this->SetErrorCode(vtkErrorCode::UserError);
    vtkErrorMacro(<< failure.what());
  }
}

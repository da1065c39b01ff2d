#include "vtkMeshlessReader.h"

#include "Adapter/vtkMeshlessParserOutput.h"
#include "Calls/vtkMeshlessCall.h"
#include "Calls/vtkMeshlessTeam.h"

#include <dataset.h>
#include <endings.h>

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <vtksys/SystemTools.hxx>

namespace
{
bool IsLeftToParaView(const char* path)
{
  std::string setting;
  return vtksys::SystemTools::GetEnv("MESHLESS_LEAVE_SHARED_ENDINGS", setting) &&
    !setting.empty() && setting != "0" && mf_has_shared_ending(path);
}
}

vtkMeshlessReader::vtkMeshlessReader()
{
  this->vtkAlgorithm::SetNumberOfInputPorts(0);
}

vtkMeshlessReader::~vtkMeshlessReader()
{
  delete[] this->FileName;
}

void vtkMeshlessReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << (this->FileName ? this->FileName : "(none)") << "\n";
}

int vtkMeshlessReader::CanReadFile(const char* path)
{
  const vtkMeshlessHandle<mf_context> context(mf_context_create(), mf_context_destroy);
  return !IsLeftToParaView(path) && this->Recognizes(context.get(), path);
}

void vtkMeshlessReader::Fill(mf_dataset& dataset, vtkDataSet* output) const
{
  vtkMeshlessTakeParserOutput(dataset, output);
}

int vtkMeshlessReader::FillOutputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
  return 1;
}

int vtkMeshlessReader::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  for (int port = 0; port < outputs->GetNumberOfInformationObjects(); ++port)
  {
    outputs->GetInformationObject(port)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  }
  return 1;
}

int vtkMeshlessReader::RequestData(
  vtkInformation* request, vtkInformationVector**, vtkInformationVector* outputs)
{
  vtkInformation* info = outputs->GetInformationObject(0);
  vtkDataSet* output = vtkDataSet::GetData(info);
  vtkPolyData* atoms = vtkPolyData::GetData(outputs, 1);
  vtkInformation* asked =
    outputs->GetInformationObject(atoms && request->Get(vtkExecutive::FROM_OUTPUT_PORT()) == 1);
  const mf_portion portion{ vtkStreamingDemandDrivenPipeline::GetUpdatePiece(asked),
    vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(asked) };
  // If each rank reads its piece, they fail together: a filter after this would wait for the
  // others.
  vtkMeshlessTeam ranks;
  const bool isShared = ranks.Join(nullptr) && portion.count == ranks.GetSize();
  output->Initialize(); // an image keeps its scalars between runs
  if (atoms)
  {
    atoms->Initialize();
  }
  return vtkMeshlessCall::Execute(this, info, isShared ? &ranks : nullptr,
    [&](vtkMeshlessCall& call)
    {
      mf_dataset dataset{};
      const vtkMeshlessHandle<mf_dataset> owner(&dataset, mf_dataset_free);
      call.Check(static_cast<mf_status>(this->Parse(call.Context(), portion, &dataset)), "",
        this->FileName ? "In " + std::string(this->FileName) : "");
      if (dataset.count > 0 || portion.index == 0)
      {
        this->Fill(dataset, output);
      }
      if (atoms && dataset.atoms)
      {
        vtkMeshlessTakeParserOutput(*dataset.atoms, atoms);
      }
    });
}

#include "vtkMeshlessFilter.h"

#include "Adapter/vtkMeshlessArrayRoles.h"
#include "Adapter/vtkMeshlessParserOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Adapter/vtkMeshlessSummary.h"
#include "Calls/vtkMeshlessCall.h"
#include "Calls/vtkMeshlessTeam.h"
#include "Ranks/vtkMeshlessGather.h"

#include <vtkAlgorithmOutput.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiProcessController.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>

vtkMeshlessFilter::vtkMeshlessFilter()
  : Team(std::make_unique<vtkMeshlessTeam>())
{
}

vtkMeshlessFilter::~vtkMeshlessFilter() = default;

void vtkMeshlessFilter::SetController(vtkMultiProcessController* controller)
{
  if (this->Controller != controller)
  {
    this->Controller = controller;
    this->Modified();
  }
}

vtkMultiProcessController* vtkMeshlessFilter::GetController() const
{
  return this->Controller;
}

vtkMeshlessTeam* vtkMeshlessFilter::GetTeam()
{
  return this->Team->Join(this->Controller);
}

vtkTypeBool vtkMeshlessFilter::ProcessRequest(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  // With this key, ParaView would average a cell array onto the points if a script only names it.
  this->GetInputArrayInformation(0)->Remove(INPUT_CONNECTION());
  if (!request->Has(vtkDemandDrivenPipeline::REQUEST_DATA()))
  {
    return this->Superclass::ProcessRequest(request, inputs, outputs);
  }
  vtkMeshlessTeam* team = this->GetTeam();
  std::vector<vtkNew<vtkInformationVector>> copies(this->GetNumberOfInputPorts());
  std::vector<vtkInformationVector*> prepared(copies.begin(), copies.end());
  const auto prepare = [&](vtkMeshlessCall& call)
  {
    for (size_t port = 0; port < prepared.size(); ++port)
    {
      vtkSmartPointer<vtkDataObject> data = vtkDataObject::GetData(inputs[port]);
      prepared[port]->SetNumberOfInformationObjects(data != nullptr);
      if (!data)
      {
        continue;
      }
      data = port == 0 ? this->Prepare(call, data) : this->vtkMeshlessFilter::Prepare(call, data);
      if (team && !this->TakesPieces() &&
        (vtkDataSet::SafeDownCast(data) || vtkCompositeDataSet::SafeDownCast(data)))
      {
        data = vtkMeshlessGather(*team, data, false, this->KeepsCracks());
      }
      prepared[port]->GetInformationObject(0)->Set(vtkDataObject::DATA_OBJECT(), data);
    }
  };
  const bool isDone =
    vtkMeshlessCall::Execute(this, outputs->GetInformationObject(0), team, prepare) &&
    this->Superclass::ProcessRequest(request, prepared.data(), outputs);
  for (int port = 0; isDone && port < this->GetNumberOfOutputPorts(); ++port)
  {
    this->Finish(vtkDataObject::GetData(outputs, port), port);
  }
  this->Summary = isDone ? vtkMeshlessSummarize(vtkDataObject::GetData(outputs)) : "";
  return isDone;
}

vtkSmartPointer<vtkDataObject> vtkMeshlessFilter::Prepare(
  vtkMeshlessCall& call, vtkDataObject* input)
{
  if (auto* table = vtkTable::SafeDownCast(input))
  {
    return vtkMeshlessParseTable(call, table);
  }
  return input;
}

// VTK does not run a filter whose input has failed, so ranks where it has not would wait for ever.
// The inputs are therefore updated here, where all ranks can still hear of it.
int vtkMeshlessFilter::ModifyRequest(vtkInformation* request, int when)
{
  vtkMeshlessTeam* team = this->GetTeam();
  if (!team || when != vtkExecutive::BeforeForward ||
    !request->Has(vtkDemandDrivenPipeline::REQUEST_DATA()))
  {
    return 1;
  }
  const int asked = request->Get(vtkExecutive::FROM_OUTPUT_PORT());
  bool fails = false;
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port)
  {
    if (vtkAlgorithmOutput* input =
          this->GetNumberOfInputConnections(port) ? this->GetInputConnection(port, 0) : nullptr)
    {
      vtkExecutive* producer = input->GetProducer()->GetExecutive();
      request->Set(vtkExecutive::FROM_OUTPUT_PORT(), input->GetIndex());
      fails |= !producer->ProcessRequest(
        request, producer->GetInputInformation(), producer->GetOutputInformation());
    }
  }
  request->Set(vtkExecutive::FROM_OUTPUT_PORT(), asked);
  const bool anyFails = team->Any(fails);
  if (anyFails && !fails)
  {
    vtkErrorMacro("The input has failed on another rank, which reports the cause.");
  }
  for (int port = 0; anyFails && port < this->GetNumberOfOutputPorts(); ++port)
  {
    this->GetExecutive()->GetOutputData(port)->Initialize();
  }
  return !anyFails;
}

int vtkMeshlessFilter::FillInputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkTable");
  return 1;
}

int vtkMeshlessFilter::TakeOptional(const char* type, vtkInformation* info)
{
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), type);
  info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), 1);
  return 1;
}

void vtkMeshlessFilter::RequestSamples(vtkInformation* inputInfo)
{
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  const vtkMeshlessTeam* team = this->GetTeam();
  inputInfo->Set(Pipeline::UPDATE_PIECE_NUMBER(), team ? team->GetRank() : 0);
  inputInfo->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), team ? team->GetSize() : 1);
  inputInfo->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  inputInfo->Remove(Pipeline::UPDATE_EXTENT());
  if (inputInfo->Has(Pipeline::WHOLE_EXTENT()))
  {
    inputInfo->Set(Pipeline::UPDATE_EXTENT(), inputInfo->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
}

int vtkMeshlessFilter::RequestUpdateExtent(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector*)
{
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port)
  {
    if (vtkInformation* info = inputs[port]->GetInformationObject(0))
    {
      this->RequestSamples(info);
    }
  }
  return 1;
}

int vtkMeshlessFilter::FillOutputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
  return 1;
}

std::string vtkMeshlessFilter::GetChosenArrayName()
{
  const char* name = this->GetInputArrayInformation(0)->Get(vtkDataObject::FIELD_NAME());
  return name && std::string(name) != "None" ? name : "";
}

vtkMeshlessFilter::ChosenArray vtkMeshlessFilter::ChooseScalars(vtkDataObject* input)
{
  std::string name = this->GetChosenArrayName();
  int association = this->GetInputArrayInformation(0)->Get(vtkDataObject::FIELD_ASSOCIATION());
  for (const int where : { vtkDataObject::POINT, vtkDataObject::CELL })
  {
    if (name.empty())
    {
      name = vtkMeshlessLeadingArray(input, where);
      association = where;
    }
  }
  // A script that names a cell array need not say so.
  if (!vtkMeshlessSamples(input, association == vtkDataObject::CELL).Has(name))
  {
    association = association != vtkDataObject::CELL;
  }
  return { name, association == vtkDataObject::CELL };
}

int vtkMeshlessFilter::Execute(
  vtkInformationVector* outputs, const std::function<void(vtkMeshlessCall&, vtkPolyData*)>& work)
{
  vtkInformation* info = outputs->GetInformationObject(0);
  vtkMeshlessTeam* team = this->GetTeam();
  const bool hasWork = team
    ? this->TakesPieces() || team->GetRank() == 0
    : this->GivesPieces() || vtkStreamingDemandDrivenPipeline::GetUpdatePiece(info) == 0;
  return vtkMeshlessCall::Execute(this, info, team,
    [&](vtkMeshlessCall& call)
    {
      if (hasWork)
      {
        if (this->GetNumberOfInputPorts() > 0 && this->GetNumberOfInputConnections(0) > 0 &&
          !vtkCompositeDataSet::GetDataSets<vtkHyperTreeGrid>(this->GetInputDataObject(0, 0))
             .empty())
        {
          call.Warn("A hyper tree grid in the input is left out. Apply Hyper Tree Grid To "
                    "Unstructured Grid to it first.");
        }
        work(call, vtkPolyData::GetData(info));
      }
      else
      {
        vtkDataObject::GetData(info)->Initialize();
      }
    });
}

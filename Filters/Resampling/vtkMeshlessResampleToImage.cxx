#include "vtkMeshlessResampleToImage.h"

#include "Adapter/vtkMeshlessArrayRoles.h"
#include "Adapter/vtkMeshlessOptions.h"
#include "Calls/vtkMeshlessTeam.h"
#include "Ranks/vtkMeshlessPiece.h"
#include "vtkMeshlessPlacement.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <utility>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace
{
std::array<double, 6> FindBounds(vtkMeshlessTeam* team, vtkDataObject* input)
{
  const vtkBoundingBox box = vtkMeshlessSamples(input, vtkDataObject::POINT).GetBox();
  std::array<double, 6> bounds{};
  box.GetBounds(bounds.data());
  const auto negateMinima = [&bounds]() { bounds[0] *= -1, bounds[2] *= -1, bounds[4] *= -1; };
  if (team)
  {
    negateMinima();
    team->Reduce(MF_REDUCE_MAX, bounds.data(), bounds.size());
    negateMinima();
  }
  if (bounds[0] > bounds[1])
  {
    throw std::runtime_error("The input has no visible points with finite coordinates. "
                             "Apply the filter to data that has samples.");
  }
  return bounds;
}

// The point array whose metric the image follows: the active one if it is resampled, or else the
// first.
std::string LeadingArray(vtkDataObject* input, const std::vector<std::string>& wanted)
{
  const vtkMeshlessSamples samples(input, vtkDataObject::POINT);
  const std::vector<std::string> names = wanted.empty() ? samples.GetArrayNames() : wanted;
  const std::string active = vtkMeshlessLeadingArray(input, vtkDataObject::POINT);
  return names.empty() || std::count(names.begin(), names.end(), active) ? active : names.front();
}
}

vtkStandardNewMacro(vtkMeshlessResampleToImage);

void vtkMeshlessResampleToImage::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "UseInputBounds: " << this->UseInputBounds << "\n"
     << indent << "Antialias: " << this->Antialias << "\n";
  for (size_t a = 0; a < 3; ++a)
  {
    os << indent << "Axis " << a << ": " << this->SamplingDimensions[a] << " nodes from "
       << this->SamplingBounds[2 * a] << " to " << this->SamplingBounds[2 * a + 1] << "\n";
  }
}

vtkImageData* vtkMeshlessResampleToImage::GetOutput()
{
  return vtkImageData::SafeDownCast(this->GetOutputDataObject(0));
}

int vtkMeshlessResampleToImage::FillOutputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkImageData");
  return 1;
}

std::array<int, 3> vtkMeshlessResampleToImage::GetSmoothedAxes()
{
  const int* whole = this->GetOutputInformation(0)->Get(Pipeline::WHOLE_EXTENT());
  return this->Antialias ? std::array<int, 3>{ whole[1] > 0, whole[3] > 0, whole[5] > 0 }
                         : std::array<int, 3>{};
}

bool vtkMeshlessResampleToImage::WantsSpace()
{
  return this->SamplingDimensions[2] > 1 ||
    (!this->UseInputBounds && this->SamplingDimensions[2] == 0 &&
      this->SamplingBounds[5] > this->SamplingBounds[4]);
}

bool vtkMeshlessResampleToImage::NeedsSamplesForGrid() const
{
  return this->UseInputBounds ||
    std::count(this->SamplingDimensions, this->SamplingDimensions + 3, 0);
}

mf_grid vtkMeshlessResampleToImage::ChooseGrid(
  vtkMeshlessCall& call, vtkMeshlessTeam* team, vtkDataObject* input, const int dimensions[3]) const
{
  std::array<double, 6> bounds{};
  std::copy_n(this->SamplingBounds, 6, bounds.begin());
  if (this->UseInputBounds)
  {
    bounds = FindBounds(team, input);
  }
  const int64_t nodes[3] = { dimensions[0], dimensions[1], dimensions[2] };
  mf_grid grid;
  if (std::count(dimensions, dimensions + 3, 0) == 0)
  {
    call.Check(mf_grid_from_bounds(call.Context(), bounds.data(), nodes, 0, &grid));
  }
  else
  {
    const vtkMeshlessOutline outline(team, input);
    const vtkMeshlessPiece piece(call, outline, vtkDataObject::POINT);
    // Estimated scales are not known yet, and are near the automatic metric.
    const vtkMeshlessOptions options =
      this->EstimatesScales() ? vtkMeshlessOptions() : this->CreateFieldOptions();
    const auto values = piece.GetValues(LeadingArray(outline.Arrays, this->GetArrayNames()));
    grid = piece.ChooseGrid(call, options.Get(), values, bounds.data(), nodes);
  }
  // One array and the mask are the least that a node takes.
  call.CheckMemory(9.0 * static_cast<double>(grid.nodes[0] * grid.nodes[1] * grid.nodes[2]),
    "An image of " + std::to_string(grid.nodes[0]) + " x " + std::to_string(grid.nodes[1]) + " x " +
      std::to_string(grid.nodes[2]) + " nodes",
    "Lower the sampling dimensions.");
  return grid;
}

int vtkMeshlessResampleToImage::RequestInformation(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  this->InputHasFailed = false;
  if (this->NeedsSamplesForGrid())
  {
    int port = 0;
    vtkAlgorithm* source = this->GetInputAlgorithm(0, 0, port);
    this->RequestSamples(inputs[0]->GetInformationObject(0));
    this->InputHasFailed = !source->GetExecutive()->Update(port);
  }
  mf_grid grid{ { 0, 0, 0 }, { 0, 0, 0 }, { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
  // After a failure an empty image is announced. RequestData meets the same, and reports it once.
  vtkMeshlessTeam* team = this->GetTeam();
  mf_grid chosen = grid;
  if (vtkMeshlessCall::Try(team,
        [&](vtkMeshlessCall& call)
        {
          vtkSmartPointer<vtkDataObject> input = vtkDataObject::GetData(inputs[0]);
          input = this->NeedsSamplesForGrid() ? this->Prepare(call, input) : input;
          chosen = this->ChooseGrid(call, team, input, this->SamplingDimensions);
        }))
  {
    grid = chosen;
  }
  const auto last = [&grid](int axis) { return static_cast<int>(grid.nodes[axis] - 1); };
  vtkInformation* info = outputs->GetInformationObject(0);
  info->Set(Pipeline::WHOLE_EXTENT(), 0, last(0), 0, last(1), 0, last(2));
  info->Set(vtkDataObject::ORIGIN(), grid.origin, 3);
  info->Set(vtkDataObject::SPACING(), grid.step[0][0], grid.step[1][1], grid.step[2][2]);
  vtkMeshlessExpectMoves(info);
  info->Remove(CAN_PRODUCE_SUB_EXTENT());
  if (!team || this->TakesPieces())
  {
    info->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  }
  // These were copied from the input, which may be an oriented image of another type.
  info->Remove(vtkDataObject::DIRECTION());
  info->Remove(vtkDataObject::CELL_DATA_VECTOR());
  vtkDataObject::SetPointDataActiveScalarInfo(info, VTK_DOUBLE, -1);
  return 1;
}

int vtkMeshlessResampleToImage::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkInformation* info = outputs->GetInformationObject(0);
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  vtkImageData* output = vtkImageData::GetData(info);
  // VTK reports an input's failure only to the first update, which was RequestInformation's.
  const bool fails = std::exchange(this->InputHasFailed, false);
  const bool anyFails = this->GetTeam() ? this->GetTeam()->Any(fails) : fails;
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData*)
    {
      if (anyFails)
      {
        throw std::runtime_error("The input has failed. See its error.");
      }
      const int* whole = info->Get(Pipeline::WHOLE_EXTENT());
      const int announced[3] = { whole[1] + 1, whole[3] + 1, whole[5] + 1 };
      const mf_grid grid = this->ChooseGrid(call, this->TakesPieces() ? this->GetTeam() : nullptr,
        input, announced[0] > 0 ? announced : this->SamplingDimensions);
      if (announced[0] == 0)
      {
        throw std::runtime_error("The image's size comes from the first time step read, which has "
                                 "no samples. Set the sampling bounds and dimensions.");
      }
      output->Initialize(); // an image keeps its scalars between runs
      output->SetExtent(info->Get(Pipeline::UPDATE_EXTENT()));
      output->SetDirectionMatrix(1, 0, 0, 0, 1, 0, 0, 0, 1);
      output->SetOrigin(grid.origin);
      output->SetSpacing(grid.step[0][0], grid.step[1][1], grid.step[2][2]);
      vtkMeshlessAnnouncePlacement(output, info);
      this->Resample(call, input, output);
    });
}

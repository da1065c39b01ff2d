#include "vtkMeshlessResampleFilter.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessBlank.h"
#include "Adapter/vtkMeshlessCopy.h"
#include "Calls/vtkMeshlessTeam.h"
#include "vtkMeshlessPlacement.h"
#include "vtkMeshlessResults.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cfloat>

namespace
{
vtkMeshlessRegion RegionOf(vtkDataObject* output, bool ignoresZ)
{
  vtkBoundingBox box;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(output))
  {
    vtkBoundingBox own(block->GetBounds());
    if (auto* image = vtkImageData::SafeDownCast(block)) // whose nodes may round otherwise
    {
      const double* origin = image->GetOrigin();
      own.Inflate(
        1e-12 * (own.GetDiagonalLength() + std::hypot(origin[0], origin[1], origin[2])) + DBL_MIN);
    }
    box.AddBox(own);
  }
  vtkMeshlessRegion region{ { { 1, 0, 1, 0, 1, 0 } } };
  if (box.IsValid())
  {
    box.GetBounds(region.Bounds->data());
    std::fill_n(region.Bounds->begin() + 4, 2 * ignoresZ, 0);
  }
  return region;
}
}

void vtkMeshlessResampleFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  for (const std::string& name : this->Arrays)
  {
    os << indent << "Array: " << name << "\n";
  }
  os << indent << "ComputeGradient: " << this->ComputeGradient << "\n"
     << indent << "ComputeHessian: " << this->ComputeHessian << "\n"
     << indent << "ComputeStandardError: " << this->ComputeStandardError << "\n"
     << indent << "ComputeUncertainty: " << this->ComputeUncertainty << "\n"
     << indent << "ComputeStability: " << this->ComputeStability << "\n"
     << indent << "MarkBlankPointsAndCells: " << this->MarkBlankPointsAndCells << "\n";
}

void vtkMeshlessResampleFilter::AddArray(const char* name)
{
  this->AppendName(this->Arrays, name);
}

void vtkMeshlessResampleFilter::ClearArrays()
{
  this->Clear(this->Arrays);
}

std::string vtkMeshlessResampleFilter::GetMainArrayName()
{
  const bool hasHeights =
    std::count(this->Arrays.begin(), this->Arrays.end(), vtkMeshlessArrayNames::Elevation);
  return hasHeights        ? vtkMeshlessArrayNames::Elevation
    : this->Arrays.empty() ? ""
                           : this->Arrays.front();
}

void vtkMeshlessResampleFilter::Resample(
  vtkMeshlessCall& call, vtkDataObject* input, vtkDataObject* output)
{
  double progress = 0.5;
  vtkMeshlessTeam* team = this->GetTeam();
  const vtkMeshlessFit& fit = this->Fit(call, { team, input }, this->Arrays,
    team ? RegionOf(output, this->IsHeightField()) : vtkMeshlessRegion(), progress);
  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(output);
  const auto points = static_cast<double>(output->GetNumberOfElements(vtkDataObject::POINT));
  const vtkMeshlessResults::Wanted wanted{ this->ComputeGradient, this->ComputeHessian,
    this->ComputeStandardError &&
      mf_field_method(fit.GetFields().front().Handle.get()) == MF_METHOD_SPLINE_QUASI_INTERPOLANT,
    true, this->ComputeUncertainty, this->ComputeStability, this->GetSmoothedAxes(),
    this->IsHeightField() };
  for (const vtkMeshlessFit::Field& field : fit.GetFields())
  {
    vtkMeshlessResults::CheckMemory(call, output, field, wanted);
  }
  std::vector<vtkMeshlessResults> all;
  std::vector<double> differs(fit.CountArrays());
  for (vtkDataSet* block : blocks)
  {
    vtkMeshlessResults& results = all.emplace_back(block, wanted);
    const double share = 0.5 * static_cast<double>(block->GetNumberOfPoints()) / points /
      static_cast<double>(fit.GetFields().size());
    for (const vtkMeshlessFit::Field& field : fit.GetFields())
    {
      call.SetSpan(progress, progress + share);
      results.Evaluate(call, field);
      progress += share;
    }
    vtkCharArray* valid = results.AddCommonMask(differs);
    if (this->MarkBlankPointsAndCells)
    {
      vtkMeshlessBlank(block, [valid](vtkIdType point) { return valid->GetValue(point) == 0; });
    }
  }
  if (team)
  {
    team->Reduce(MF_REDUCE_MAX, differs.data(), differs.size());
  }
  for (vtkMeshlessResults& results : all)
  {
    results.AddOwnMasks(differs);
  }
  fit.Report(output->GetFieldData());
}

int vtkMeshlessResampleFilter::FillInputPortInformation(int port, vtkInformation* info)
{
  // A filter that needs a destination says so itself, more clearly than VTK would.
  info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), port == 1);
  return this->Superclass::FillInputPortInformation(port, info);
}

int vtkMeshlessResampleFilter::RequestUpdateExtent(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  if (this->GetTeam() && !this->TakesPieces())
  {
    return this->Superclass::RequestUpdateExtent(request, inputs, outputs);
  }
  // A destination is asked for what the output is asked for.
  this->RequestSamples(inputs[0]->GetInformationObject(0));
  return 1;
}

int vtkMeshlessResampleFilter::AnnounceDestination(
  vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  // The executive has copied the samples' information. The shape is the destination's.
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  vtkInformation* destination = inputs[1]->GetInformationObject(0);
  vtkInformation* info = outputs->GetInformationObject(0);
  if (!destination)
  {
    return 1;
  }
  info->CopyEntry(destination, Pipeline::WHOLE_EXTENT());
  info->CopyEntry(destination, vtkDataObject::ORIGIN());
  info->CopyEntry(destination, vtkDataObject::SPACING());
  info->CopyEntry(destination, vtkDataObject::DIRECTION());
  vtkMeshlessExpectMoves(info);
  vtkDataObject::SetPointDataActiveScalarInfo(info, VTK_DOUBLE, -1);
  if (!inputs[0]->GetInformationObject(0)->Has(Pipeline::TIME_RANGE()))
  {
    info->CopyEntry(destination, Pipeline::TIME_STEPS());
    info->CopyEntry(destination, Pipeline::TIME_RANGE());
  }
  return 1;
}

int vtkMeshlessResampleFilter::FillDestination(
  vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  vtkInformation* info = outputs->GetInformationObject(0);
  const int pieces = vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(info);
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData*)
    {
      if (!vtkDataObject::GetData(inputs[1]))
      {
        throw std::runtime_error(
          "There is no destination mesh. Choose one, in the GUI with Change Input.");
      }
      vtkMeshlessCopyData(vtkDataObject::GetData(inputs[1]), output);
      if (auto* image = vtkImageData::SafeDownCast(output))
      {
        vtkMeshlessAnnouncePlacement(image, info);
      }
      vtkMeshlessTeam* team = this->GetTeam();
      const bool isEmpty = vtkMeshlessSamples::GetBlocks(output).empty();
      if (team && this->TakesPieces() ? team->All(isEmpty) : isEmpty && (team || pieces <= 1))
      {
        throw std::runtime_error("The destination mesh has no points. Choose one that has.");
      }
      this->Resample(call, vtkDataObject::GetData(inputs[0]), output);
    });
}

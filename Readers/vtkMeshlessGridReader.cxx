#include "vtkMeshlessGridReader.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessBlank.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Calls/vtkMeshlessCall.h"

#include <grid_file.h>

#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMath.h>
#include <vtkMatrix3x3.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>

#include <cmath>

namespace
{
void SetGrid(const mf_grid& grid, vtkImageData* image)
{
  int nodes[3];
  double spacing[3];
  double direction[9] = { 1, 0, 0, 0, 1, 0, 0, 0, 1 };
  for (int a = 0; a < 3; ++a)
  {
    const double length = vtkMath::Norm(grid.step[a]);
    nodes[a] = static_cast<int>(grid.nodes[a]);
    spacing[a] = length > 0 ? length : 1;
    for (int b = 0; length > 0 && b < 3; ++b)
    {
      direction[3 * b + a] = grid.step[a][b] / length;
    }
  }
  image->SetDimensions(nodes);
  image->SetOrigin(grid.origin);
  image->SetSpacing(spacing);
  image->SetDirectionMatrix(direction);
}
}

vtkStandardNewMacro(vtkMeshlessGridReader);

vtkMeshlessGridReader::vtkMeshlessGridReader()
{
  this->vtkAlgorithm::SetNumberOfOutputPorts(2);
}

bool vtkMeshlessGridReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_grid_file(context, path);
}

int vtkMeshlessGridReader::Parse(
  mf_context* context, const mf_portion& portion, mf_dataset* dataset) const
{
  return portion.index > 0 ? MF_OK : mf_read_grid_file(context, this->FileName, true, dataset);
}

void vtkMeshlessGridReader::Fill(mf_dataset& dataset, vtkDataSet* output) const
{
  SetGrid(dataset.grid, vtkImageData::SafeDownCast(output));
  this->Superclass::Fill(dataset, output);
  if (dataset.columns[0].missing > 0)
  {
    vtkDataArray* values = output->GetPointData()->GetArray(0);
    vtkMeshlessBlank(
      output, [values](vtkIdType node) { return std::isnan(values->GetComponent(node, 0)); });
  }
  if (dataset.unit)
  {
    vtkMeshlessReport<vtkStringArray>(
      output->GetFieldData(), vtkMeshlessArrayNames::LengthUnit, dataset.unit);
  }
}

int vtkMeshlessGridReader::FillOutputPortInformation(int port, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkImageData" : "vtkPolyData");
  return 1;
}

int vtkMeshlessGridReader::RequestInformation(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  // After a failure the grid has no nodes, and RequestData reports it.
  const vtkMeshlessHandle<mf_context> context(mf_context_create(), mf_context_destroy);
  mf_dataset header{};
  vtkNew<vtkImageData> image;
  if (mf_read_grid_file(context.get(), this->FileName, false, &header) == MF_OK)
  {
    SetGrid(header.grid, image);
  }
  mf_dataset_free(&header);
  vtkInformation* info = outputs->GetInformationObject(0);
  info->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), image->GetExtent(), 6);
  info->Set(vtkDataObject::ORIGIN(), image->GetOrigin(), 3);
  info->Set(vtkDataObject::SPACING(), image->GetSpacing(), 3);
  info->Set(vtkDataObject::DIRECTION(), image->GetDirectionMatrix()->GetData(), 9);
  return this->Superclass::RequestInformation(request, inputs, outputs);
}

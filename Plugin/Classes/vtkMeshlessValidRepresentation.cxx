#include "vtkMeshlessValidRepresentation.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <vtkAlgorithmOutput.h>
#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>

#include <functional>

namespace names = vtkMeshlessArrayNames;

namespace
{
// Null unless the image has heights that are in proportion to its width, as those over degrees are
// not.
vtkSmartPointer<vtkDataSet> InRelief(vtkImageData* image)
{
  vtkDataArray* heights = image->GetPointData()->GetArray(names::Elevation);
  heights = heights ? heights : image->GetPointData()->GetScalars();
  if (!heights || !image->GetFieldData()->HasArray(names::HeightField) ||
    image->GetDimensions()[2] > 1 || heights != image->GetPointData()->GetScalars() ||
    heights->GetRange()[1] - heights->GetRange()[0] > 2 * image->GetLength())
  {
    return nullptr;
  }
  const auto positions = vtkMeshlessSamples::GetPointsOf(image);
  positions->CopyComponent(2, heights, 0);
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  auto relief = vtkSmartPointer<vtkStructuredGrid>::New();
  relief->SetExtent(image->GetExtent());
  relief->SetPoints(points);
  relief->CopyAttributes(image);
  return relief;
}

// A cell stays if half its corners are valid, so that a thin layer does not vanish.
void HideCells(vtkDataSet* data, const std::function<bool(vtkIdType)>& isCutAway)
{
  vtkDataArray* mask = data->GetPointData()->GetArray(names::ValidPointMask);
  mask = mask && mask->GetRange()[0] == 0 ? mask : nullptr;
  vtkNew<vtkUnsignedCharArray> ghosts;
  ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
  ghosts->SetNumberOfValues(data->GetNumberOfCells());
  vtkUnsignedCharArray* before = data->GetCellGhostArray();
  vtkNew<vtkIdList> corners;
  bool hidesAny = false;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell)
  {
    bool isHidden = isCutAway(cell);
    if (mask && !isHidden)
    {
      data->GetCellPoints(cell, corners);
      isHidden = 2 *
          std::count_if(corners->begin(), corners->end(),
            [mask](vtkIdType point) { return mask->GetComponent(point, 0) != 0; }) <
        corners->GetNumberOfIds();
    }
    ghosts->SetValue(cell,
      (before ? before->GetValue(cell) : 0) | (isHidden ? vtkDataSetAttributes::HIDDENCELL : 0));
    hidesAny |= isHidden;
  }
  if (hidesAny)
  {
    data->GetCellData()->AddArray(ghosts);
  }
}

// `whole` is the extent of the image, of which `piece` may be a part.
std::function<bool(vtkIdType)> OutsideLayer(
  vtkImageData* piece, const int whole[6], int axis, double position)
{
  int cells[3];
  piece->GetCellDims(cells);
  const int layers = axis < 0 ? 0 : whole[2L * axis + 1] - whole[2L * axis];
  if (layers < 2)
  {
    return [](vtkIdType) { return false; };
  }
  const int layer = whole[2L * axis] +
    std::clamp(static_cast<int>(position * layers), 0, layers - 1) - piece->GetExtent()[2L * axis];
  const vtkIdType stride = vtkIdType{ axis > 0 ? cells[0] : 1 } * (axis > 1 ? cells[1] : 1);
  return [stride, layer, count = cells[axis]](vtkIdType cell)
  { return cell / stride % count != layer; };
}
}

vtkStandardNewMacro(vtkMeshlessValidRepresentation);

void vtkMeshlessValidRepresentation::SetSliceAxis(int axis)
{
  this->SliceAxis = std::clamp(axis, -1, 2);
  this->MadeFrom = 0;
  this->MarkModified();
}

void vtkMeshlessValidRepresentation::SetSlicePosition(double position)
{
  this->SlicePosition = position > 0 ? std::min(position, 1.0) : 0;
  this->MadeFrom = 0;
  this->MarkModified();
}

vtkAlgorithmOutput* vtkMeshlessValidRepresentation::GetInternalOutputPort(int port, int connection)
{
  vtkAlgorithmOutput* given = this->Superclass::GetInternalOutputPort(port, connection);
  auto* image = vtkImageData::SafeDownCast(
    given ? given->GetProducer()->GetOutputDataObject(given->GetIndex()) : nullptr);
  if (!image || image->GetNumberOfPoints() == 0)
  {
    return given;
  }
  if (this->MadeFrom != image->GetMTime())
  {
    vtkSmartPointer<vtkDataSet> shown = InRelief(image);
    if (!shown)
    {
      shown = vtkSmartPointer<vtkImageData>::New();
      shown->ShallowCopy(image);
    }
    const int* whole =
      this->GetInputInformation()->Get(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
    HideCells(shown,
      OutsideLayer(
        image, whole ? whole : image->GetExtent(), this->SliceAxis, this->SlicePosition));
    this->ValidPart->SetOutput(shown);
    this->MadeFrom = image->GetMTime();
  }
  return this->ValidPart->GetOutputPort();
}

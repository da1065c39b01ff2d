#include "vtkMeshlessValidRepresentation.h"

#include "vtkMeshlessArrayNames.h"
#include "vtkMeshlessSamples.h"

#include <vtkAlgorithmOutput.h>
#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>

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
void HideInvalidCells(vtkDataSet* data)
{
  vtkDataArray* mask = data->GetPointData()->GetArray(names::ValidPointMask);
  if (!mask || mask->GetRange()[0] > 0)
  {
    return;
  }
  vtkNew<vtkUnsignedCharArray> ghosts;
  ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
  ghosts->SetNumberOfValues(data->GetNumberOfCells());
  vtkUnsignedCharArray* before = data->GetCellGhostArray();
  vtkNew<vtkIdList> corners;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell)
  {
    data->GetCellPoints(cell, corners);
    const auto valid = std::count_if(corners->begin(), corners->end(),
      [mask](vtkIdType point) { return mask->GetComponent(point, 0) != 0; });
    ghosts->SetValue(cell,
      (before ? before->GetValue(cell) : 0) |
        (2 * valid < corners->GetNumberOfIds() ? vtkDataSetAttributes::HIDDENCELL : 0));
  }
  data->GetCellData()->AddArray(ghosts);
}
}

vtkStandardNewMacro(vtkMeshlessValidRepresentation);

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
    HideInvalidCells(shown);
    this->ValidPart->SetOutput(shown);
    this->MadeFrom = image->GetMTime();
  }
  return this->ValidPart->GetOutputPort();
}

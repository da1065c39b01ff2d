#include "Adapter/vtkMeshlessBlank.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

namespace
{
// A copy that can be changed, since the block may share its arrays with an input.
vtkSmartPointer<vtkUnsignedCharArray> CopyGhosts(vtkDataSet* block, int association)
{
  auto ghosts = vtkSmartPointer<vtkUnsignedCharArray>::New();
  ghosts->SetNumberOfTuples(block->GetNumberOfElements(association));
  ghosts->FillValue(0);
  if (vtkUnsignedCharArray* given = block->GetGhostArray(association))
  {
    ghosts->DeepCopy(given);
  }
  ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
  return ghosts;
}
}

void vtkMeshlessBlank(vtkDataSet* block, const std::function<bool(vtkIdType)>& isHidden)
{
  const auto points = CopyGhosts(block, vtkDataObject::POINT);
  const auto cells = CopyGhosts(block, vtkDataObject::CELL);
  for (vtkIdType i = 0; i < points->GetNumberOfTuples(); ++i)
  {
    *points->GetPointer(i) |= isHidden(i) ? vtkDataSetAttributes::HIDDENPOINT : 0;
  }
  vtkNew<vtkIdList> corners;
  for (vtkIdType i = 0; i < cells->GetNumberOfTuples(); ++i)
  {
    block->GetCellPoints(i, corners);
    *cells->GetPointer(i) |= std::any_of(corners->begin(), corners->end(), std::cref(isHidden))
      ? vtkDataSetAttributes::HIDDENCELL
      : 0;
  }
  block->GetPointData()->AddArray(points);
  block->GetCellData()->AddArray(cells);
}

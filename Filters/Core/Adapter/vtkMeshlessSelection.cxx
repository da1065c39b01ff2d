#include "Adapter/vtkMeshlessSelection.h"

#include "Adapter/vtkMeshlessSamples.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkExtractSelection.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkSelection.h>

#include <set>

void vtkMeshlessAddSelectedPoints(
  vtkDataObject* data, vtkDataObject* selection, std::vector<int64_t>& points)
{
  if (!vtkSelection::SafeDownCast(selection) ||
    vtkSelection::SafeDownCast(selection)->GetNumberOfNodes() == 0)
  {
    return;
  }
  const auto copy = vtk::TakeSmartPointer(data->NewInstance());
  copy->ShallowCopy(data);
  vtkNew<vtkExtractSelection> marker;
  marker->SetInputData(0, copy);
  marker->SetInputData(1, selection);
  marker->PreserveTopologyOn();
  marker->Update();
  std::set<int64_t> picked;
  int64_t first = 0;
  vtkNew<vtkIdList> corners;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(marker->GetOutputDataObject(0)))
  {
    vtkDataArray* ofPoints = block->GetPointData()->GetArray("vtkInsidedness");
    vtkDataArray* marks = ofPoints ? ofPoints : block->GetCellData()->GetArray("vtkInsidedness");
    for (vtkIdType i = 0; marks && i < marks->GetNumberOfTuples(); ++i)
    {
      if (marks->GetTuple1(i) > 0 && ofPoints)
      {
        picked.insert(first + i);
      }
      else if (marks->GetTuple1(i) > 0)
      {
        block->GetCellPoints(i, corners);
        std::for_each(
          corners->begin(), corners->end(), [&](vtkIdType id) { picked.insert(first + id); });
      }
    }
    first += block->GetNumberOfPoints();
  }
  for (const int64_t known : points)
  {
    picked.erase(known);
  }
  points.insert(points.end(), picked.begin(), picked.end());
}

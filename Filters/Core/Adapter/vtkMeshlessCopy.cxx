#include "Adapter/vtkMeshlessCopy.h"

#include "Adapter/vtkMeshlessSamples.h"

#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <stdexcept>

int vtkMeshlessCreateLike(vtkDataObject* original, vtkInformation* outputInfo)
{
  vtkDataObject* output = vtkDataObject::GetData(outputInfo);
  const auto like = vtk::TakeSmartPointer<vtkDataObject>(!original ? vtkImageData::New()
      : original->IsA("vtkTable")                                  ? vtkPolyData::New()
                                                                   : original->NewInstance());
  if (!output || output->GetDataObjectType() != like->GetDataObjectType())
  {
    outputInfo->Set(vtkDataObject::DATA_OBJECT(), like);
  }
  return 1;
}

void vtkMeshlessCopyData(vtkDataObject* original, vtkDataObject* copy)
{
  if (!original->IsA(copy->GetClassName()))
  {
    throw std::runtime_error("The ranks' pieces do not form one grid. Apply Merge Blocks first.");
  }
  if (auto* composite = vtkCompositeDataSet::SafeDownCast(original))
  {
    auto* blocks = vtkCompositeDataSet::SafeDownCast(copy);
    blocks->CopyStructure(composite);
    blocks->GetFieldData()->ShallowCopy(composite->GetFieldData());
    const auto block = vtk::TakeSmartPointer(composite->NewIterator());
    for (block->InitTraversal(); !block->IsDoneWithTraversal(); block->GoToNextItem())
    {
      const auto own = vtk::TakeSmartPointer(block->GetCurrentDataObject()->NewInstance());
      vtkMeshlessCopyData(block->GetCurrentDataObject(), own);
      blocks->SetDataSet(block, own);
    }
    return;
  }
  copy->ShallowCopy(original);
  auto* pointSet = vtkPointSet::SafeDownCast(copy);
  if (pointSet && pointSet->GetPoints() && pointSet->GetPoints()->GetDataType() != VTK_DOUBLE)
  {
    vtkNew<vtkPoints> points;
    points->SetData(vtkMeshlessSamples::GetPointsOf(pointSet));
    pointSet->SetPoints(points);
  }
}

void vtkMeshlessAddPointArray(vtkDataObject* data, vtkDataArray* array, bool isActive)
{
  vtkIdType first = 0;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(data))
  {
    vtkSmartPointer<vtkDataArray> part = array;
    if (block->GetNumberOfPoints() < array->GetNumberOfTuples())
    {
      part = vtk::TakeSmartPointer(array->NewInstance());
      part->SetName(array->GetName());
      part->SetNumberOfComponents(array->GetNumberOfComponents());
      part->CopyComponentNames(array);
      part->InsertTuples(0, block->GetNumberOfPoints(), first, array);
    }
    first += block->GetNumberOfPoints();
    block->GetPointData()->AddArray(part);
    if (isActive)
    {
      block->GetPointData()->SetActiveScalars(array->GetName());
    }
  }
}

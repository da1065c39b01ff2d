#include "Ranks/vtkMeshlessOutline.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessArrayRoles.h"
#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessModel.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessTeam.h"
#include "Ranks/vtkMeshlessMessage.h"

#include <vtkCompositeDataIterator.h>
#include <vtkDataSetAttributes.h>
#include <vtkMatrix4x4.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <climits>

namespace
{
// An image of one node and one cell, with the arrays of all blocks.
vtkSmartPointer<vtkImageData> Describe(vtkDataObject* input)
{
  auto description = vtkSmartPointer<vtkImageData>::New();
  description->SetDimensions(1, 1, 1);
  vtkNew<vtkStringArray> ids;
  ids->SetName(vtkMeshlessArrayNames::CategoryArrays);

  for (const int association : { vtkDataObject::POINT, vtkDataObject::CELL })
  {
    const vtkMeshlessSamples samples(input, association);
    vtkDataSetAttributes* arrays = description->GetAttributes(association);
    for (const std::string& name : samples.GetArrayNames())
    {
      vtkDataArray* like = samples.GetFirst(name);
      const auto array = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(like->GetDataType()));
      array->SetName(name.c_str());
      array->SetNumberOfComponents(like->GetNumberOfComponents());
      array->SetNumberOfTuples(1);
      array->Fill(0);
      array->CopyComponentNames(like);
      arrays->AddArray(array);
      if (vtkMeshlessIsId(input, association, name))
      {
        ids->InsertNextValue(name);
      }
    }
    for (const std::string& name : samples.GetStringNames())
    {
      vtkMeshlessReport<vtkStringArray>(arrays, name.c_str(), "any");
    }
    for (const int attribute : { vtkDataSetAttributes::SCALARS, vtkDataSetAttributes::VECTORS })
    {
      arrays->SetActiveAttribute(samples.GetActiveName(attribute).c_str(), attribute);
    }
  }
  description->GetFieldData()->AddArray(ids);
  return description;
}

// The place of the only block with points in a composite.
double FindPlace(vtkDataObject* input, vtkDataSet* block)
{
  auto* composite = vtkCompositeDataSet::SafeDownCast(input);
  if (!composite)
  {
    return 0;
  }
  const auto next = vtk::TakeSmartPointer(composite->NewIterator());
  next->InitTraversal();
  while (next->GetCurrentDataObject() != block)
  {
    next->GoToNextItem();
  }
  return next->GetCurrentFlatIndex();
}

vtkSmartPointer<vtkImageData> JoinExtents(vtkMeshlessTeam& team, vtkImageData* own)
{
  double ends[6];
  for (int i = 0; i < 6; ++i)
  {
    ends[i] = own ? (i % 2 ? 1.0 : -1.0) * own->GetExtent()[i] : INT_MIN;
  }
  team.Reduce(MF_REDUCE_MAX, ends, 6);
  int extent[6];
  for (int i = 0; i < 6; ++i)
  {
    extent[i] = static_cast<int>(i % 2 ? ends[i] : -ends[i]);
  }
  vtkNew<vtkImageData> bare;
  if (own)
  {
    bare->CopyStructure(own);
  }
  vtkSmartPointer<vtkImageData> whole;
  for (const std::string& bytes :
    team.Gather(vtkMeshlessSerialize(own ? bare.Get() : nullptr), true))
  {
    whole = whole ? whole.Get() : vtkImageData::SafeDownCast(vtkMeshlessDeserialize(bytes));
  }
  whole->SetExtent(extent);
  return team.All(!own || vtkMeshlessAreAligned(own, whole)) ? whole : nullptr;
}
}

vtkMeshlessOutline::vtkMeshlessOutline(vtkMeshlessTeam* team, vtkDataObject* input)
  : Team(team)
  , Input(input)
  , Arrays(input)
  , HasModel(vtkMeshlessModel::Find(input))
  , IsGeographic(vtkMeshlessIsGeographic(input))
{
  if (!team)
  {
    return;
  }
  vtkNew<vtkMultiBlockDataSet> descriptions;
  for (const std::string& bytes : team->Gather(vtkMeshlessSerialize(Describe(input)), true))
  {
    descriptions->SetBlock(descriptions->GetNumberOfBlocks(), vtkMeshlessDeserialize(bytes));
  }
  this->Arrays = descriptions;
  this->IsGeographic = team->Any(this->IsGeographic);

  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(input);
  vtkDataSet* first = blocks.empty() ? nullptr : blocks.front();
  auto* image = vtkImageData::SafeDownCast(first);
  double most[] = { 1.0 * this->HasModel, 1.0 * vtkMeshlessCells::GetDimension(input),
    static_cast<double>(blocks.size()), 1.0 * (first && !image),
    first ? FindPlace(input, first) : INT_MIN, first ? -FindPlace(input, first) : INT_MIN };
  team->Reduce(MF_REDUCE_MAX, most, std::size(most));
  const auto [hasModel, dimension, blockCount, isNoImage, lastPlace, minusFirstPlace] = most;
  this->HasModel = hasModel > 0;
  this->CellDimension = static_cast<int>(dimension);
  this->IsOneDataSet = blockCount == 1 && lastPlace == -minusFirstPlace;
  if (this->IsOneDataSet && isNoImage == 0)
  {
    this->Image = JoinExtents(*team, image);
  }
}

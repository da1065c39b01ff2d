#include "Ranks/vtkMeshlessGather.h"

#include "Calls/vtkMeshlessTeam.h"
#include "Ranks/vtkMeshlessMerge.h"
#include "Ranks/vtkMeshlessMessage.h"

#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkFieldData.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>

namespace
{
vtkMeshlessPieces GatherPieces(vtkMeshlessTeam& team, vtkDataSet* own, bool toAll)
{
  const bool stays = !toAll && team.GetRank() == 0;
  std::vector<std::string> all = team.Gather(stays ? "" : vtkMeshlessSerialize(own), toAll);
  vtkMeshlessPieces pieces;
  for (int rank = 0; rank < team.GetSize(); ++rank)
  {
    const auto piece =
      rank == team.GetRank() ? vtk::MakeSmartPointer(own) : vtkMeshlessDeserialize(all[rank]);
    std::string().swap(all[rank]);
    if (piece && piece->GetNumberOfPoints() > 0)
    {
      pieces.push_back(piece);
    }
  }
  return pieces;
}

void AddBlock(vtkCompositeDataSet* whole, vtkDataSet* block)
{
  if (auto* blocks = vtkMultiBlockDataSet::SafeDownCast(whole))
  {
    blocks->SetBlock(blocks->GetNumberOfBlocks(), block);
  }
  else if (auto* partitions = vtkPartitionedDataSet::SafeDownCast(whole))
  {
    partitions->SetPartition(partitions->GetNumberOfPartitions(), block);
  }
  else if (auto* collection = vtkPartitionedDataSetCollection::SafeDownCast(whole))
  {
    collection->SetPartition(collection->GetNumberOfPartitionedDataSets(), 0, block);
  }
  else
  {
    throw std::runtime_error(
      "The ranks disagree about the input's blocks. Apply Merge Blocks first.");
  }
}

// Where the ranks have different numbers of blocks, these are listed one after the other.
vtkSmartPointer<vtkDataObject> GatherBlocks(
  vtkMeshlessTeam& team, vtkCompositeDataSet* own, bool toAll, bool keepsCracks)
{
  const std::vector<vtkDataSet*> blocks = vtkCompositeDataSet::GetDataSets(own, true);
  double counts[] = { static_cast<double>(blocks.size()), -static_cast<double>(blocks.size()) };
  team.Reduce(MF_REDUCE_MAX, counts, 2);
  const bool areAlike = counts[0] == -counts[1];
  const auto whole = vtk::TakeSmartPointer(own->NewInstance());
  if (areAlike)
  {
    whole->CopyStructure(own);
  }
  whole->GetFieldData()->ShallowCopy(own->GetFieldData());
  const auto place = vtk::TakeSmartPointer(own->NewIterator());
  place->SkipEmptyNodesOff();
  place->InitTraversal();
  for (size_t b = 0; b < static_cast<size_t>(counts[0]); ++b)
  {
    const vtkMeshlessPieces pieces =
      GatherPieces(team, b < blocks.size() ? blocks[b] : nullptr, toAll);
    if (areAlike)
    {
      whole->SetDataSet(place, vtkMeshlessMerge(pieces, keepsCracks));
      place->GoToNextItem();
      continue;
    }
    for (vtkDataSet* piece : pieces)
    {
      AddBlock(whole, piece);
    }
  }
  return whole;
}
}

vtkSmartPointer<vtkDataObject> vtkMeshlessGather(
  vtkMeshlessTeam& team, vtkDataObject* piece, bool toAll, bool keepsCracks)
{
  auto* composite = vtkCompositeDataSet::SafeDownCast(piece);
  if (team.Any(composite) != team.All(composite))
  {
    throw std::runtime_error(
      "The input is composite on only some ranks. Apply Merge Blocks first.");
  }
  if (composite)
  {
    return GatherBlocks(team, composite, toAll, keepsCracks);
  }
  const auto whole =
    vtkMeshlessMerge(GatherPieces(team, vtkDataSet::SafeDownCast(piece), toAll), keepsCracks);
  return whole ? whole.Get() : piece;
}

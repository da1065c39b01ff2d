// The samples that one rank gives to a fit: its own, without those that a lower rank has too.
// Without a team they are all that there are.
#ifndef vtkMeshlessPiece_h
#define vtkMeshlessPiece_h

#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessCall.h"
#include "Ranks/vtkMeshlessOutline.h"

#include <meshless/team.h>

#include <optional>

// Where a rank wants a field: see mf_piece.
struct vtkMeshlessRegion
{
  std::optional<std::array<double, 6>> Bounds;
  int Resolution = 0;
};

class MESHLESSCORE_EXPORT vtkMeshlessPiece
{
public:
  // All ranks of the team call this together, and CreateGeometry and ChooseGrid too.
  vtkMeshlessPiece(const vtkMeshlessCall& call, const vtkMeshlessOutline& outline, int association);

  vtkMeshlessTeam* GetTeam() const { return this->Team; }
  const vtkMeshlessSamples& GetSamples() const { return this->Samples; }
  // Of all ranks, as vtkMeshlessSamples counts them.
  vtkIdType GetTotal() const { return this->Total; }
  vtkIdType GetBlankedTotal() const { return this->BlankedTotal; }

  // Null if no rank has the array, and NaN if only others have.
  vtkSmartPointer<vtkDoubleArray> GetValues(const std::string& name) const;

  // Fills `strings` with those that any rank has in the array, and gives their places there. All
  // ranks call it together.
  vtkSmartPointer<vtkDoubleArray> GetCodes(
    const std::string& name, std::vector<std::string>& strings) const;

  vtkMeshlessHandle<mf_geometry> CreateGeometry(
    const vtkMeshlessCall& call, const mf_options* options, const vtkMeshlessRegion& region) const;

  // Over the bounds, for the field of these values, which may be null. Node counts of 0 are chosen.
  mf_grid ChooseGrid(const vtkMeshlessCall& call, const mf_options* options, vtkDoubleArray* values,
    const double bounds[6], const int64_t nodes[3]) const;

private:
  void ListNodes(vtkImageData* whole, int association);
  void DropCopies(const vtkMeshlessCall& call);
  vtkSmartPointer<vtkDoubleArray> Select(vtkDoubleArray* all) const;

  vtkMeshlessTeam* Team;
  vtkDataObject* Mesh; // null for bare samples
  vtkMeshlessSamples Samples;
  vtkMeshlessSamples Arrays;
  std::optional<std::vector<vtkIdType>> Kept; // of the samples; unset if all are
  std::optional<mf_grid> Grid;                // of the whole image
  std::vector<int64_t> Nodes;                 // in that, of all the samples
  vtkIdType Total = 0;
  vtkIdType BlankedTotal = 0;
};

#endif

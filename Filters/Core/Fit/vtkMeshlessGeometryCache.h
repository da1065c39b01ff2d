// Keeps the first stage of a filter's fits, for as long as only the values change.
#ifndef vtkMeshlessGeometryCache_h
#define vtkMeshlessGeometryCache_h

#include "Adapter/vtkMeshlessOptions.h"
#include "Fit/vtkMeshlessFitKey.h"
#include "Ranks/vtkMeshlessPiece.h"

#include <array>
#include <optional>

class vtkMeshlessGeometryCache
{
public:
  // Before each fit. `shape` stands for the positions and the settings. `isSeries` says that other
  // time steps are likely to follow.
  void Begin(const vtkMeshlessFitKey& shape, bool isSeries);

  // The options have been adapted to the samples.
  const mf_geometry* Get(const vtkMeshlessCall& call, const vtkMeshlessPiece& piece,
    const vtkMeshlessOptions& options, const vtkMeshlessRegion& region);

  void Clear();

private:
  struct Kept
  {
    std::optional<vtkMeshlessFitKey> Of;
    vtkMeshlessHandle<mf_geometry> Geometry{ nullptr, mf_geometry_destroy };
  };

  std::optional<vtkMeshlessFitKey> Shape;
  bool IsSeries = false;
  std::array<Kept, 2> ByAssociation;
};

#endif

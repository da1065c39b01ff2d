#include "Fit/vtkMeshlessGeometryCache.h"

#include "Calls/vtkMeshlessTeam.h"

namespace
{
constexpr double FactorBytes = 512 << 20;
}

void vtkMeshlessGeometryCache::Begin(const vtkMeshlessFitKey& shape, bool isSeries)
{
  // Where the samples have moved once, they will move again.
  this->IsSeries = isSeries && !this->Shape;
  this->Shape = shape;
}

const mf_geometry* vtkMeshlessGeometryCache::Get(const vtkMeshlessCall& call,
  const vtkMeshlessPiece& piece, const vtkMeshlessOptions& options, const vtkMeshlessRegion& region)
{
  Kept& kept = this->ByAssociation[piece.GetSamples().GetAssociation() == vtkDataObject::CELL];
  std::optional<vtkMeshlessFitKey> key = this->Shape;
  if (key)
  {
    key->Add(options.GetScales(), options.GetWeights());
  }
  const bool holds = key && kept.Of == key;
  const bool isReused = piece.GetTeam() ? piece.GetTeam()->All(holds) : holds;
  if (!isReused)
  {
    kept = {};
    kept.Geometry = piece.CreateGeometry(call, options.Get(), region);
    kept.Of = key;
  }
  if (isReused || this->IsSeries)
  {
    call.Check(mf_geometry_expect_fits(call.Context(), kept.Geometry.get(), FactorBytes));
  }
  return kept.Geometry.get();
}

void vtkMeshlessGeometryCache::Clear()
{
  this->Shape.reset();
  this->ByAssociation.front() = {};
  this->ByAssociation.back() = {};
}

// A surface's Laplacian, and what follows from it, kept while its points and cells stay the same.
#ifndef vtkMeshlessShape_h
#define vtkMeshlessShape_h

#include "Calls/vtkMeshlessCall.h"
#include "Fit/vtkMeshlessFitKey.h"
#include "MeshlessSpectralModule.h"

#include <meshless/spectral_extension.h>

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <optional>

class vtkFieldData;

// Its points are all those of all blocks, in order.
class MESHLESSSPECTRAL_EXPORT vtkMeshlessShape
{
public:
  // Makes it that of this input.
  void Update(vtkMeshlessCall& call, vtkDataObject* input, int weights, int mass);

  vtkIdType GetCount() const { return this->Count; }
  const mf_laplacian* GetLaplacian() const { return this->Laplacian.get(); }
  const mf_spectrum* GetSpectrum(vtkMeshlessCall& call, int count, int solver = 0);
  // All the functions of the last spectrum, one in each component.
  vtkDoubleArray* GetEigenfunctions();
  const mf_solid* GetSolid(vtkMeshlessCall& call);

  // The first eigenfunctions of a surface of several parts only tell those apart.
  void WarnIfFlat(vtkMeshlessCall& call, int number) const;
  void Report(vtkFieldData* report) const;

private:
  std::optional<vtkMeshlessFitKey> Of;
  vtkIdType Count = 0;
  bool IsMesh = false;
  std::pair<int, int> SpectrumOf;
  vtkMeshlessHandle<mf_laplacian> Laplacian{ nullptr, mf_laplacian_destroy };
  vtkMeshlessHandle<mf_spectrum> Spectrum{ nullptr, mf_spectrum_destroy };
  vtkMeshlessHandle<mf_solid> Solid{ nullptr, mf_solid_destroy };
  vtkSmartPointer<vtkDoubleArray> Eigenfunctions;
};

#endif

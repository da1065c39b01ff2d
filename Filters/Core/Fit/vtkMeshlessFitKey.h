// All that a fit depends on, to tell whether the last one still holds.
#ifndef vtkMeshlessFitKey_h
#define vtkMeshlessFitKey_h

#include "MeshlessCoreModule.h"

#include <array>
#include <cstddef>
#include <string>
#include <tuple>
#include <vector>

class vtkAbstractArray;
class vtkDataObject;

class MESHLESSCORE_EXPORT vtkMeshlessFitKey
{
public:
  vtkMeshlessFitKey(vtkDataObject* input, const std::vector<double>& settings,
    const std::vector<std::string>& names);
  // For what depends on the visible points and cells alone.
  static vtkMeshlessFitKey OfShape(vtkDataObject* input, const std::vector<double>& settings);

  // What the options have taken from the samples. The weights may be null.
  void Add(const std::array<double, 3>& scales, vtkAbstractArray* weights);

  bool operator==(const vtkMeshlessFitKey& other) const { return this->Parts == other.Parts; }

private:
  std::tuple<std::vector<double>, std::vector<std::string>, std::vector<size_t>> Parts;
};

#endif

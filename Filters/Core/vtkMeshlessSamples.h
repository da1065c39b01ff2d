// The adapter from VTK's data to the plain arrays of libmeshless.
#ifndef vtkMeshlessSamples_h
#define vtkMeshlessSamples_h

#include "MeshlessCoreModule.h"

#include <meshless/grid.h>

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <array>
#include <string>
#include <vector>

class vtkDataObject;
class vtkDataSet;
class vtkDataSetAttributes;
class vtkImageData;

// The points, or the cell centres, of all blocks of a data object as one set of samples.
// Ghost and blanked ones, and those that a vtkValidPointMask rules out, are left out.
class MESHLESSCORE_EXPORT vtkMeshlessSamples
{
public:
  // `association` is vtkDataObject::POINT or CELL. Without `asGrid` an image is points like any
  // other.
  vtkMeshlessSamples(vtkDataObject* data, int association, bool asGrid = true);

  // The numeric arrays that any block has, without VTK's own.
  std::vector<std::string> GetArrayNames() const;
  bool Has(const std::string& name) const;
  // The name of an active attribute, such as vtkDataSetAttributes::SCALARS, or "".
  std::string GetActiveName(int attribute) const;

  // NaN in blocks without the array, and at the nodes of a grid that are left out.
  vtkSmartPointer<vtkDoubleArray> GetValues(const std::string& name) const;
  vtkSmartPointer<vtkDoubleArray> GetPositions() const;

  // Fills `to` with the tuples of some samples, in the arrays that all blocks have. Not for a grid.
  void CopyTuples(const int64_t* samples, vtkIdType count, vtkDataSetAttributes* to) const;

  // True if the samples are the nodes of one image.
  bool GetGrid(mf_grid& grid) const;
  vtkIdType GetCount() const { return this->Count; }
  // The nodes of a grid that are left out, and still counted above.
  vtkIdType GetBlankedCount() const { return this->BlankedCount; }

  // Of the finite positions. Throws if there are none.
  std::array<double, 6> GetBounds() const;

  // The data sets in a data object that have points.
  static std::vector<vtkDataSet*> GetBlocks(vtkDataObject* data);
  static mf_grid GetGridOf(vtkImageData* image, int association);
  // Shares the data set's own array if that holds doubles.
  static vtkSmartPointer<vtkDoubleArray> GetPointsOf(vtkDataSet* data);

private:
  struct Block
  {
    vtkDataSet* Data;
    vtkIdType Size;
    std::vector<bool> Ignored; // empty if none is
  };

  vtkSmartPointer<vtkDoubleArray> Join(
    const std::vector<vtkSmartPointer<vtkDataArray>>& arrays, int components) const;

  int Association;
  std::vector<Block> Blocks;
  vtkImageData* Image = nullptr;
  vtkIdType Count = 0;
  vtkIdType BlankedCount = 0;
};

#endif

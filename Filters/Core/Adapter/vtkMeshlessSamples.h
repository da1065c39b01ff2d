// The adapter from VTK's data to the plain arrays of libmeshless.
#ifndef vtkMeshlessSamples_h
#define vtkMeshlessSamples_h

#include "MeshlessCoreModule.h"

#include <meshless/grid.h>

#include <vtkBoundingBox.h>
#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <array>
#include <set>
#include <string>
#include <vector>

class vtkDataObject;
class vtkDataSet;
class vtkDataSetAttributes;
class vtkImageData;
class vtkPolyData;

// The points, or the cell centres, of all blocks of a data object as one set of samples.
// Ghost and blanked ones, points that only blanked cells use, and those that a vtkValidPointMask
// rules out, are left out.
class MESHLESSCORE_EXPORT vtkMeshlessSamples
{
public:
  enum Layout
  {
    VISIBLE,         // an image is points like any other
    VISIBLE_OR_GRID, // one image keeps all its nodes
    ALL,             // every sample keeps its place
    IN_CELLS         // and a point that is a copy of another counts, since cells need it
  };

  // `association` is vtkDataObject::POINT or CELL.
  vtkMeshlessSamples(vtkDataObject* data, int association, Layout layout = VISIBLE_OR_GRID);

  // The numeric arrays that any block has, without VTK's own.
  std::vector<std::string> GetArrayNames() const;
  bool Has(const std::string& name) const;
  // The arrays with one string for each sample.
  std::vector<std::string> GetStringNames() const;
  // The array of the first block that has it, as it is there.
  vtkDataArray* GetFirst(const std::string& name) const;
  // The name of an active attribute, such as vtkDataSetAttributes::SCALARS, or "".
  std::string GetActiveName(int attribute) const;

  // The name of the active normals, or else "Normals" if there is such an array, or "".
  std::string GetNormalsName() const;
  // Their values; null unless they have three components.
  vtkSmartPointer<vtkDoubleArray> GetNormals() const;
  // NaN in blocks without the array, and at samples that are left out but keep their place.
  vtkSmartPointer<vtkDoubleArray> GetValues(const std::string& name) const;
  // The same for a string's place among these, which are sorted; NaN if it is not there.
  vtkSmartPointer<vtkDoubleArray> GetCodes(
    const std::string& name, const std::vector<std::string>& strings) const;
  // The strings of an array that are not empty.
  std::set<std::string> GetStrings(const std::string& name) const;
  // Positions are NaN there too, unless they are asked for `whole`.
  vtkSmartPointer<vtkDoubleArray> GetPositions(bool whole = false) const;

  // Fills `to` with the tuples of some samples, in the arrays that all blocks have, but `without`.
  void CopyTuples(const int64_t* samples, vtkIdType count, vtkDataSetAttributes* to,
    const std::string& without = "") const;
  // The samples as vertices, with those arrays.
  void CopyTo(vtkPolyData* output) const;

  // True if the samples are the nodes of one image.
  bool GetGrid(mf_grid& grid) const;
  vtkImageData* GetImage() const { return this->Image; }
  int GetAssociation() const { return this->Association; }
  vtkIdType GetCount() const { return this->Count; }
  // The samples that are left out, and still counted above.
  vtkIdType GetBlankedCount() const { return this->BlankedCount; }
  // For a node of the image.
  bool IsBlanked(vtkIdType node) const
  {
    return this->Image && !this->Blocks[0].Ignored.empty() && this->Blocks[0].Ignored[node];
  }

  // Of the finite positions.
  vtkBoundingBox GetBox() const;

  // Throws, with the choices, unless there are arrays and the wanted ones are among them. Strings
  // count only if it says so.
  static void CheckNames(vtkDataObject* data, std::vector<std::string> wanted,
    const std::string& optional = "", bool takesStrings = false);

  // Throws if there is no such component.
  static vtkSmartPointer<vtkDoubleArray> GetComponent(vtkDoubleArray* array, int component);

  // The data sets in a data object that have points.
  static std::vector<vtkDataSet*> GetBlocks(vtkDataObject* data);
  // Those that are ghosts, blanked or refined, or have a blanked point. Empty if none is.
  static std::vector<bool> FindHiddenCells(vtkDataSet* data);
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

  // `whole` takes the tuples of the samples that are left out too.
  vtkSmartPointer<vtkDoubleArray> Join(
    const std::vector<vtkSmartPointer<vtkDataArray>>& arrays, int components, bool whole) const;

  int Association;
  std::vector<Block> Blocks;
  vtkImageData* Image = nullptr;
  bool KeepsPlaces = false;
  vtkIdType Count = 0;
  vtkIdType BlankedCount = 0;
};

// True if a node with the same numbers has the same place in both.
MESHLESSCORE_EXPORT bool vtkMeshlessAreAligned(vtkImageData* a, vtkImageData* b);

#endif

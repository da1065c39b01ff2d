// The adapter from VTK's cells to those of libmeshless.
#ifndef vtkMeshlessCellList_h
#define vtkMeshlessCellList_h

#include <meshless/cells.h>

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <initializer_list>
#include <vector>

class vtkCell;
class vtkDataObject;
class vtkDataSet;
class vtkIdList;

// The visible faces and solids of all blocks, on all their points. A nonlinear cell gives the
// linear ones between its nodes.
class vtkMeshlessCellList
{
public:
  explicit vtkMeshlessCellList(vtkDataObject* data);

  // False for data that is better taken as bare points, or as one grid.
  static bool IsMesh(vtkDataObject* data);

  // With null centres the samples are the points.
  mf_cell_list Get(vtkDoubleArray* centres = nullptr) const;
  vtkDoubleArray* GetPoints() const { return this->Points; }

  // These take the numbers that points have in the current block.
  using Face = std::vector<vtkIdType>;
  void Add(mf_cell_shape shape, std::initializer_list<vtkIdType> points);
  void AddPolyhedron(const std::vector<Face>& faces);

private:
  void Add(mf_cell_shape shape, const vtkIdType* begin, const vtkIdType* end);
  void AddCell(vtkDataSet* block, vtkIdType cell, vtkIdList* points);
  void AddOther(vtkCell* cell);

  vtkSmartPointer<vtkDoubleArray> Points;
  std::vector<unsigned char> Shapes;
  std::vector<int64_t> Corners;
  std::vector<int64_t> Cells; // the number of each among the cells of all blocks
  int64_t FirstPoint = 0;     // of the current block
  vtkIdType PointCount = 0;
  int64_t Cell = 0;
};

// In vtkMeshlessSubcells.cxx.
void vtkMeshlessAddSubcells(vtkCell* nonlinear, vtkMeshlessCellList& list);

#endif

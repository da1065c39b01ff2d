// Joins the pieces of a mesh at the points that they have in common.
#ifndef vtkMeshlessWeld_h
#define vtkMeshlessWeld_h

#include <vtkType.h>

#include <vector>

class vtkPointSet;

// The mesh has its own points and cells, and the points of piece i end at ends[i]. A point gives
// way to one at the same place in an earlier piece. Those within one piece stay apart, as do those
// of polyhedra and, with `keepsCracks`, those whose values differ.
void vtkMeshlessWeld(vtkPointSet* mesh, const std::vector<vtkIdType>& ends, bool keepsCracks);

#endif

// The linear cells between the nodes of a nonlinear one. How a face is divided depends on that face
// alone, so neighbours fit.
#include "Adapter/vtkMeshlessCellList.h"

#include <vtkCell.h>
#include <vtkIdList.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace
{
using Face = vtkMeshlessCellList::Face;

// The nodes of a cell by their whole parametric coordinates.
class Lattice
{
public:
  // A Bezier cell passes only through its corners.
  explicit Lattice(vtkCell* cell)
  {
    const double* all = cell->GetParametricCoords();
    const vtkIdType count = all ? cell->GetNumberOfPoints() : 0;
    for (vtkIdType i = 0; i < count && cell->GetCellType() < VTK_BEZIER_CURVE; ++i)
    {
      const double* t = all + 3 * i;
      for (int a = 0; a < 3; ++a)
      {
        this->Steps[a] += t[a] > 0 && t[a] < 1 && t[(a + 1) % 3] == 0 && t[(a + 2) % 3] == 0;
      }
    }
    for (vtkIdType i = 0; i < count; ++i)
    {
      std::array<int, 3> node{};
      double misfit = 0;
      for (int a = 0; a < 3; ++a)
      {
        node[a] = static_cast<int>(std::lround(all[3 * i + a] * this->Steps[a]));
        misfit += std::abs(node[a] - all[3 * i + a] * this->Steps[a]);
      }
      if (misfit < 1e-4)
      {
        this->Nodes[node] = cell->GetPointId(static_cast<int>(i));
      }
    }
  }

  // Calls `visit` with a function that gives the node at an offset, or -1, for each step.
  template <typename Visit>
  void ForEachStep(int dimension, Visit visit) const
  {
    for (int n = 0; n < this->Steps[0] * this->Steps[1] * (dimension == 3 ? this->Steps[2] : 1);
         ++n)
    {
      const int i = n % this->Steps[0], j = n / this->Steps[0] % this->Steps[1],
                k = n / this->Steps[0] / this->Steps[1];
      visit(
        [&](int x, int y, int z)
        {
          const auto found = this->Nodes.find({ i + x, j + y, k + z });
          return found == this->Nodes.end() ? -1 : found->second;
        });
    }
  }

private:
  std::array<int, 3> Steps{ 1, 1, 1 };
  std::map<std::array<int, 3>, vtkIdType> Nodes;
};

void AddLattice(vtkCell* cell, vtkMeshlessCellList& list)
{
  const auto add = [&list](mf_cell_shape shape, std::initializer_list<vtkIdType> points)
  {
    if (std::min(points) >= 0)
    {
      list.Add(shape, points);
    }
  };
  const int edges = cell->GetNumberOfEdges();
  Lattice(cell).ForEachStep(cell->GetCellDimension(),
    [&](auto at)
    {
      const vtkIdType o = at(0, 0, 0), x = at(1, 0, 0), y = at(0, 1, 0), xy = at(1, 1, 0),
                      z = at(0, 0, 1), xz = at(1, 0, 1), yz = at(0, 1, 1), xyz = at(1, 1, 1);
      switch (edges)
      {
        case 3:
          add(MF_CELL_TRIANGLE, { o, x, y });
          return add(MF_CELL_TRIANGLE, { x, xy, y });
        case 4:
          return add(MF_CELL_QUADRILATERAL, { o, x, xy, y });
        case 6:
          add(MF_CELL_TETRAHEDRON, { o, x, y, z });
          if (xy >= 0) // the four around one diagonal of an octahedron
          {
            add(MF_CELL_TETRAHEDRON, { y, xz, x, z });
            add(MF_CELL_TETRAHEDRON, { y, xz, z, yz });
            add(MF_CELL_TETRAHEDRON, { y, xz, yz, xy });
            add(MF_CELL_TETRAHEDRON, { y, xz, xy, x });
          }
          return add(MF_CELL_TETRAHEDRON, { xy, xz, yz, xyz });
        case 9:
          add(MF_CELL_WEDGE, { o, x, y, z, xz, yz });
          return add(MF_CELL_WEDGE, { x, xy, y, xz, xyz, yz });
        default:
          return add(MF_CELL_HEXAHEDRON, { o, x, xy, y, z, xz, xyz, yz });
      }
    });
}

// A serendipity cell has nodes on its edges alone. Its corners are cut off, and a core is left.
void CutCorners(vtkCell* cell, vtkMeshlessCellList& list)
{
  std::map<vtkIdType, Face> middlesAt;
  for (int e = 0; e < cell->GetNumberOfEdges(); ++e)
  {
    vtkCell* edge = cell->GetEdge(e);
    middlesAt[edge->GetPointId(0)].push_back(edge->GetPointId(2));
    middlesAt[edge->GetPointId(1)].push_back(edge->GetPointId(2));
  }
  std::vector<Face> core;
  for (const auto& [corner, m] : middlesAt)
  {
    // A collapsed cell has corners of any degree.
    std::vector<Face> cone{ m };
    for (size_t i = 0; i < m.size(); ++i)
    {
      cone.push_back({ corner, m[i], m[(i + 1) % m.size()] });
    }
    m.size() == 3 ? list.Add(MF_CELL_TETRAHEDRON, { m[0], m[1], m[2], corner })
                  : list.AddPolyhedron(cone);
    core.push_back(m);
  }
  for (int f = 0; f < cell->GetNumberOfFaces(); ++f)
  {
    vtkCell* face = cell->GetFace(f);
    const vtkIdType* middles = face->GetPointIds()->GetPointer(face->GetNumberOfEdges());
    core.emplace_back(middles, middles + face->GetNumberOfEdges());
  }
  list.AddPolyhedron(core);
}
}

void vtkMeshlessAddSubcells(vtkCell* nonlinear, vtkMeshlessCellList& list)
{
  const vtkIdType* p = nonlinear->GetPointIds()->GetPointer(0);
  switch (nonlinear->GetCellType())
  {
    case VTK_QUADRATIC_QUAD:
      for (int c = 0; c < 4; ++c)
      {
        list.Add(MF_CELL_TRIANGLE, { p[c], p[4 + c], p[4 + (c + 3) % 4] });
      }
      return list.Add(MF_CELL_QUADRILATERAL, { p[4], p[5], p[6], p[7] });
    case VTK_QUADRATIC_POLYGON:
      for (vtkIdType n = nonlinear->GetNumberOfEdges(), c = 0; c < n; ++c)
      {
        list.Add(MF_CELL_TRIANGLE, { p[c], p[n + c], p[n + (c + n - 1) % n] });
        if (c >= 2)
        {
          list.Add(MF_CELL_TRIANGLE, { p[n], p[n + c - 1], p[n + c] });
        }
      }
      return;
    case VTK_QUADRATIC_HEXAHEDRON:
    case VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON:
    case VTK_QUADRATIC_WEDGE:
    case VTK_QUADRATIC_PYRAMID:
    case VTK_TRIQUADRATIC_PYRAMID:
      return CutCorners(nonlinear, list);
    default:
      return AddLattice(nonlinear, list);
  }
}

#include "vtkMeshlessTopologyOutput.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <cmath>

namespace names = vtkMeshlessArrayNames;

namespace
{
// Makes arrays from the members of a list of structs.
template <typename Row>
struct Rows
{
  std::vector<Row> Items;

  template <typename Getter>
  Rows(int64_t count, Getter get)
  {
    this->Items.reserve(count + 2);
    for (int64_t i = 0; i < count; ++i)
    {
      this->Items.push_back(get(i));
    }
  }

  template <typename ArrayType, typename Member>
  vtkSmartPointer<ArrayType> Column(const char* name, Member Row::*member, int components = 1) const
  {
    auto array = vtkMeshlessNewArray<ArrayType>(name, components, this->Items.size());
    auto* to = array->GetPointer(0);
    for (const Row& row : this->Items)
    {
      if constexpr (std::is_array_v<Member>)
      {
        to = std::copy_n(row.*member, components, to);
      }
      else
      {
        *to++ = row.*member;
      }
    }
    return array;
  }
};

struct DiagramRow
{
  double Position[3];
  double Birth, Death, Persistence;
  int Dimension, IsFinite, IsKept;
};

DiagramRow RowOf(const mf_pair& pair, bool isKept)
{
  return { { pair.birth, pair.death, 0 }, pair.birth, pair.death, std::abs(pair.death - pair.birth),
    pair.dimension, pair.is_finite, isKept };
}
}

void vtkMeshlessCopyCriticalPoints(
  const mf_critical_points* points, const std::string& name, int eigenvalues, vtkPolyData* output)
{
  using Point = mf_critical_point;
  const Rows<Point> rows(
    mf_critical_points_count(points), [=](int64_t i) { return *mf_critical_points_at(points, i); });
  vtkMeshlessSetPoints(output, rows.Column<vtkDoubleArray>("Points", &Point::position, 3));
  vtkMeshlessSetVertices(output);
  vtkPointData* arrays = output->GetPointData();
  arrays->SetScalars(rows.Column<vtkIntArray>(names::CriticalType, &Point::type));
  arrays->AddArray(rows.Column<vtkDoubleArray>(names::Persistence, &Point::persistence));
  arrays->AddArray(rows.Column<vtkIntArray>(names::IsOnBoundary, &Point::is_on_boundary));
  arrays->AddArray(rows.Column<vtkIntArray>(names::SaddleOrder, &Point::order));
  arrays->AddArray(rows.Column<vtkIdTypeArray>(names::PartnerId, &Point::partner));
  arrays->AddArray(rows.Column<vtkIdTypeArray>(names::VertexId, &Point::vertex));
  if (eigenvalues > 0)
  {
    arrays->AddArray(rows.Column<vtkIntArray>(names::IsRefined, &Point::is_refined));
    arrays->AddArray(
      rows.Column<vtkDoubleArray>(names::HessianEigenvalues, &Point::eigenvalues, eigenvalues));
    arrays->AddArray(rows.Column<vtkDoubleArray>(names::GradientMagnitude, &Point::gradient));
    arrays->AddArray(rows.Column<vtkDoubleArray>(names::Probability, &Point::probability));
  }
  arrays->AddArray(
    rows.Column<vtkDoubleArray>(vtkMeshlessFreeName(arrays, name).c_str(), &Point::value));
}

void vtkMeshlessCopyDiagram(const mf_persistence* persistence, const mf_critical_points* points,
  bool isExtended, vtkPolyData* output)
{
  const vtkIdType pairs = mf_persistence_pair_count(persistence);
  const vtkIdType count = pairs + (isExtended ? mf_persistence_peak_count(persistence) : 0);
  Rows<DiagramRow> rows(count,
    [=](int64_t i)
    {
      return i < pairs
        ? RowOf(mf_persistence_pair(persistence, i), mf_critical_points_keeps(points, i))
        : RowOf(mf_persistence_peak(persistence, i - pairs),
            mf_critical_points_keeps_peak(points, i - pairs));
    });
  vtkMeshlessSetPoints(output, rows.Column<vtkDoubleArray>("Points", &DiagramRow::Position, 3));
  vtkMeshlessSetVertices(output);
  if (count > 0)
  {
    double bounds[6];
    output->GetBounds(bounds);
    for (const double end : { bounds[0], bounds[3] })
    {
      rows.Items.push_back(RowOf({ end, end, -1, true }, false));
      output->GetPoints()->InsertNextPoint(end, end, 0);
    }
    output->GetPoints()->Modified();
    vtkNew<vtkCellArray> diagonal;
    diagonal->InsertNextCell({ count, count + 1 });
    output->SetLines(diagonal);
  }
  vtkPointData* arrays = output->GetPointData();
  arrays->AddArray(rows.Column<vtkDoubleArray>(names::Birth, &DiagramRow::Birth));
  arrays->AddArray(rows.Column<vtkDoubleArray>(names::Death, &DiagramRow::Death));
  arrays->AddArray(rows.Column<vtkDoubleArray>(names::Persistence, &DiagramRow::Persistence));
  arrays->SetScalars(rows.Column<vtkIntArray>(names::Dimension, &DiagramRow::Dimension));
  arrays->AddArray(rows.Column<vtkIntArray>(names::IsFinite, &DiagramRow::IsFinite));
  arrays->AddArray(rows.Column<vtkIntArray>(names::IsKept, &DiagramRow::IsKept));
}

void vtkMeshlessCopySeparatrices(
  const mf_critical_points* points, const std::string& name, vtkPolyData* output)
{
  const mf_mesh* lines = mf_critical_points_lines(points);
  vtkMeshlessCopyMesh(lines, output);
  output->GetPointData()->Initialize();
  output->GetPointData()->AddArray(vtkMeshlessCopyArray<vtkDoubleArray>(
    name.c_str(), mf_mesh_levels(lines), 1, mf_mesh_point_count(lines)));
  const Rows<mf_separatrix> rows(mf_mesh_cell_count(lines),
    [=](int64_t i) { return *mf_critical_points_separatrix(points, i); });
  vtkCellData* arrays = output->GetCellData();
  arrays->SetScalars(rows.Column<vtkIntArray>(names::IsAscending, &mf_separatrix::is_ascending));
  arrays->AddArray(rows.Column<vtkIdTypeArray>(names::SaddleId, &mf_separatrix::saddle));
  arrays->AddArray(rows.Column<vtkIdTypeArray>(names::ExtremumId, &mf_separatrix::extremum));
}

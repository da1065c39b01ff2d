#include "Fit/vtkMeshlessHeights.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessArrayRoles.h"
#include "Adapter/vtkMeshlessBlank.h"
#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessCopy.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessCall.h"
#include "Calls/vtkMeshlessTeam.h"
#include "Ranks/vtkMeshlessOutline.h"

#include <meshless/height_field.h>

#include <vtkPointData.h>
#include <vtkPolyData.h>

namespace names = vtkMeshlessArrayNames;

namespace
{
// Of the classes that ASPRS defines: ground, the key points of a terrain model, and water.
bool IsGround(double code)
{
  return code == 2 || code == 8 || code == 9;
}

// In a copy of the points, which others may share.
template <typename Heights>
void SetHeights(vtkPointSet* data, Heights heightOf)
{
  vtkNew<vtkDoubleArray> positions;
  positions->DeepCopy(data->GetPoints()->GetData());
  for (vtkIdType i = 0; i < positions->GetNumberOfTuples(); ++i)
  {
    positions->SetTypedComponent(i, 2, heightOf(i));
  }
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  data->SetPoints(points);
}
}

vtkSmartPointer<vtkDataObject> vtkMeshlessFlatten(vtkDataObject* data)
{
  auto flat = vtk::TakeSmartPointer(data->NewInstance());
  vtkMeshlessCopyData(data, flat);
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(flat))
  {
    if (!vtkPointSet::SafeDownCast(block))
    {
      throw std::runtime_error("A regular grid has no heights in its z. Set HeightField to Off.");
    }
    SetHeights(vtkPointSet::SafeDownCast(block), [](vtkIdType) { return 0.0; });
  }
  return flat;
}

void vtkMeshlessLift(vtkPolyData* data, const std::string& heights)
{
  vtkDataArray* values = data->GetPointData()->GetArray(heights.c_str());
  if (values && data->GetNumberOfPoints() > 0)
  {
    SetHeights(data, [values](vtkIdType i) { return values->GetComponent(i, 0); });
  }
}

vtkMeshlessHeights::vtkMeshlessHeights(vtkMeshlessTeam* team, vtkDataObject* input)
  : Team(team)
  , Input(input)
{
  const vtkMeshlessOutline outline(team, input);
  this->Arrays = outline.Arrays;
  this->IsGeographic = outline.IsGeographic;
  this->HasModel = outline.HasModel;
}

bool vtkMeshlessHeights::All(bool holds) const
{
  return this->Team ? this->Team->All(holds) : holds;
}

bool vtkMeshlessHeights::IsHeight(const std::string& array) const
{
  bool isHeight = true;
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(this->Input))
  {
    vtkDataArray* values = block->GetPointData()->GetArray(array.c_str());
    isHeight &= values && values->GetNumberOfComponents() == 1 &&
      values->GetNumberOfTuples() == block->GetNumberOfPoints();
    double x[3];
    for (vtkIdType i = 0; isHeight && i < block->GetNumberOfPoints(); ++i)
    {
      block->GetPoint(i, x);
      isHeight = static_cast<float>(values->GetComponent(i, 0)) == static_cast<float>(x[2]);
    }
  }
  return this->All(isHeight);
}

// A few stray points of that class are no terrain.
bool vtkMeshlessHeights::HasGround() const
{
  double counts[2] = { 0, 0 };
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(this->Input))
  {
    vtkDataArray* classes = block->GetPointData()->GetArray(names::Classification);
    for (vtkIdType i = 0; classes && i < classes->GetNumberOfTuples(); ++i)
    {
      ++counts[classes->GetComponent(i, 0) == 2];
    }
  }
  const double all = this->Team ? this->Team->Sum(counts[0] + counts[1]) : counts[0] + counts[1];
  return (this->Team ? this->Team->Sum(counts[1]) : counts[1]) > std::max(3.0, 0.01 * all);
}

bool vtkMeshlessHeights::IsGraph(vtkMeshlessCall& call, bool allowsCover) const
{
  const vtkMeshlessSamples samples(this->Input, vtkDataObject::POINT, vtkMeshlessSamples::VISIBLE);
  vtkSmartPointer<vtkDoubleArray> points = samples.GetPositions();
  if (this->Team)
  {
    constexpr double enough = 1e5;
    const auto stride =
      1 + static_cast<vtkIdType>(this->Team->Sum(static_cast<double>(samples.GetCount())) / enough);
    std::string own;
    for (vtkIdType i = 0; i < samples.GetCount(); i += stride)
    {
      own.append(reinterpret_cast<const char*>(points->GetPointer(3 * i)), sizeof(double[3]));
    }
    std::string all;
    for (const std::string& part : this->Team->Gather(own, true))
    {
      all += part;
    }
    points = vtkMeshlessNewArray<vtkDoubleArray>(
      nullptr, 3, static_cast<vtkIdType>(all.size() / sizeof(double[3])));
    std::copy(all.begin(), all.end(), reinterpret_cast<char*>(points->GetPointer(0)));
  }
  int isGraph = 0;
  call.Check(mf_is_height_field(
    call.Context(), points->GetNumberOfTuples(), points->GetPointer(0), allowsCover, &isGraph));
  return isGraph;
}

bool vtkMeshlessHeights::Detect(vtkMeshlessCall& call, const std::string& array)
{
  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(this->Input);
  if (this->HasModel ||
    !this->All(std::all_of(blocks.begin(), blocks.end(), vtkPointSet::SafeDownCast)))
  {
    return false;
  }
  const vtkMeshlessSamples arrays(this->Arrays, vtkDataObject::POINT);
  const std::vector<std::string> all = arrays.GetArrayNames();
  const auto isMeasured = [&](const std::string& name)
  {
    return name != arrays.GetNormalsName() && !vtkMeshlessIsShading(name) &&
      !vtkMeshlessIsId(this->Arrays, vtkDataObject::POINT, name);
  };
  const bool hasFaces = !this->All(vtkMeshlessCells::GetDimension(this->Input) < 2);
  const bool hasNoValues = std::none_of(all.begin(), all.end(), isMeasured) &&
    vtkMeshlessSamples(this->Arrays, vtkDataObject::CELL).GetArrayNames().empty();
  if (hasNoValues)
  {
    return (array.empty() || array == names::Elevation) && (!hasFaces || all.empty()) &&
      this->IsGraph(call, false);
  }
  if (hasFaces)
  {
    return false;
  }
  if (arrays.Has(names::Classification) && arrays.Has(names::ReturnNumber) &&
    this->IsHeight(names::Elevation))
  {
    const bool hasGround = this->HasGround();
    this->OnlyGround = hasGround && (array.empty() || array == names::Elevation);
    return hasGround || this->IsGeographic || this->IsGraph(call, true);
  }
  return this->IsHeight(
           array.empty() ? vtkMeshlessLeadingArray(this->Arrays, vtkDataObject::POINT) : array) &&
    this->IsGraph(call, false);
}

vtkSmartPointer<vtkDataObject> vtkMeshlessHeights::Flatten()
{
  const vtkMeshlessSamples arrays(this->Arrays, vtkDataObject::POINT);
  const std::vector<std::string> all = arrays.GetArrayNames();
  const auto found = std::find_if(
    all.begin(), all.end(), [this](const std::string& name) { return this->IsHeight(name); });
  this->Name = found != all.end() ? *found : names::Elevation;
  while (found == all.end() && arrays.Has(this->Name))
  {
    this->Name += "_";
  }
  auto flat = vtkMeshlessFlatten(this->Input);
  const std::vector<vtkDataSet*> from = vtkMeshlessSamples::GetBlocks(this->Input);
  const std::vector<vtkDataSet*> to = vtkMeshlessSamples::GetBlocks(flat);
  for (size_t b = 0; b < to.size(); ++b)
  {
    if (found == all.end())
    {
      const auto heights =
        vtkMeshlessSamples::GetComponent(vtkMeshlessSamples::GetPointsOf(from[b]), 2);
      heights->SetName(this->Name.c_str());
      to[b]->GetPointData()->AddArray(heights);
    }
    to[b]->GetPointData()->SetActiveScalars(this->Name.c_str());
    if (vtkDataArray* classes =
          this->OnlyGround ? to[b]->GetPointData()->GetArray(names::Classification) : nullptr)
    {
      vtkMeshlessBlank(to[b],
        [classes](vtkIdType i)
        { return i >= classes->GetNumberOfTuples() || !IsGround(classes->GetComponent(i, 0)); });
    }
  }
  return flat;
}

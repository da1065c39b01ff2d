#include "Adapter/vtkMeshlessModel.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>

namespace
{
// Without the samples that have no position, which ParaView cannot draw.
void Show(const mf_field* field, vtkPolyData* output)
{
  const vtkIdType count = mf_field_sample_count(field);
  const auto all = vtkMeshlessNewArray<vtkDoubleArray>(nullptr, 3, count);
  mf_field_sample_points(field, all->GetPointer(0));
  std::vector<vtkIdType> shown;
  for (vtkIdType i = 0; i < count; ++i)
  {
    const double* x = all->GetPointer(3 * i);
    if (std::isfinite(x[0]) && std::isfinite(x[1]) && std::isfinite(x[2]))
    {
      shown.push_back(i);
    }
  }
  vtkMeshlessSetPoints(output, vtkMeshlessSelect("Points", all->GetPointer(0), 3, shown));
  for (int a = 0; a < mf_field_array_count(field); ++a)
  {
    const mf_array array = mf_field_array(field, a);
    output->GetPointData()->AddArray(vtkMeshlessSelect(
      vtkMeshlessModel::NameOf(field, a).c_str(), array.values, array.components, shown));
  }
}

bool AreSame(vtkDataArray* ours, vtkDataArray* theirs)
{
  auto* a = vtkDoubleArray::SafeDownCast(ours);
  auto* b = vtkDoubleArray::SafeDownCast(theirs);
  return b &&
    std::equal(a->Begin(), a->End(), b->Begin(), b->End(),
      [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
}
}

std::string vtkMeshlessModel::NameOf(const mf_field* field, int array)
{
  const std::string name = mf_field_array(field, array).name;
  bool isTaken = name.empty();
  for (int other = 0; other < array; ++other)
  {
    isTaken |= name == mf_field_array(field, other).name;
  }
  return isTaken ? (name.empty() ? "Array" : name) + std::to_string(array) : name;
}

vtkUnsignedCharArray* vtkMeshlessModel::Find(vtkDataObject* data)
{
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(data))
  {
    if (vtkDataArray* bytes = block->GetFieldData()->GetArray(vtkMeshlessArrayNames::Model))
    {
      return vtkUnsignedCharArray::SafeDownCast(bytes);
    }
  }
  return nullptr;
}

void vtkMeshlessModel::Pack(vtkMeshlessCall& call, const mf_field* field, vtkPolyData* output)
{
  const auto bytes = vtkMeshlessNewArray<vtkUnsignedCharArray>(
    vtkMeshlessArrayNames::Model, 1, mf_model_size(field));
  call.Check(mf_model_encode(call.Context(), field, bytes->GetPointer(0)));
  Show(field, output);
  vtkMeshlessSetVertices(output);
  output->GetPointData()->SetActiveScalars(NameOf(field, 0).c_str());
  output->GetFieldData()->AddArray(bytes);
}

vtkMeshlessHandle<mf_field> vtkMeshlessModel::Unpack(vtkMeshlessCall& call, vtkDataObject* data)
{
  vtkUnsignedCharArray* bytes = Find(data);
  if (!bytes)
  {
    throw std::runtime_error("The input is not a model. Apply Meshless Fit Field to it first.");
  }
  vtkMeshlessHandle<mf_field> field(nullptr, mf_field_destroy);
  call.Make(field, mf_model_decode, bytes->GetNumberOfValues(), bytes->GetPointer(0));
  vtkNew<vtkPolyData> fitted;
  Show(field.get(), fitted);
  const vtkMeshlessSamples samples(data, vtkDataObject::POINT, vtkMeshlessSamples::VISIBLE);
  bool isIntact = AreSame(fitted->GetPoints()->GetData(), samples.GetPositions());
  for (int a = 0; a < fitted->GetPointData()->GetNumberOfArrays(); ++a)
  {
    vtkDataArray* array = fitted->GetPointData()->GetArray(a);
    isIntact &=
      !samples.Has(array->GetName()) || AreSame(array, samples.GetValues(array->GetName()));
  }
  if (!isIntact)
  {
    throw std::runtime_error("The model's points were moved, cut or changed. Use it as it was "
                             "fitted, and change the result.");
  }
  return field;
}

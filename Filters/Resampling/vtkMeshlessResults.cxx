#include "vtkMeshlessResults.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>

namespace names = vtkMeshlessArrayNames;

namespace
{
vtkSmartPointer<vtkCharArray> Union(vtkCharArray* a, vtkCharArray* b)
{
  auto either = vtkSmartPointer<vtkCharArray>::New();
  either->SetNumberOfTuples(a->GetNumberOfTuples());
  std::transform(a->Begin(), a->End(), b->Begin(), either->Begin(), std::bit_or<>());
  return either;
}
}

void vtkMeshlessResults::CheckMemory(const vtkMeshlessCall& call, vtkDataObject* output,
  const vtkMeshlessFit::Field& field, Wanted wanted)
{
  size_t bytes = 0;
  for (const vtkMeshlessFit::Array& array : field.Arrays)
  {
    bytes += sizeof(double) *
        (1 + 3 * wanted.Gradients + 9 * wanted.Hessians + wanted.StandardErrors +
          wanted.Uncertainties + wanted.Stabilities) *
        array.ComponentNames.size() +
      (array.Type == VTK_STRING ? sizeof(std::string) : 0) + 1;
  }
  call.CheckMemory(static_cast<double>(bytes) *
      static_cast<double>(output->GetNumberOfElements(vtkDataObject::POINT)),
    "The output", "Ask for fewer points, arrays or derivatives.");
}

vtkMeshlessResults::vtkMeshlessResults(vtkDataSet* block, Wanted wanted)
  : Block(block)
  , Count(block->GetNumberOfPoints())
  , Settings(wanted)
{
}

vtkSmartPointer<vtkDoubleArray> vtkMeshlessResults::GetPoints() const
{
  auto points = vtkMeshlessSamples::GetPointsOf(this->Block);
  if (!this->Settings.IgnoresZ)
  {
    return points;
  }
  auto flat = vtkMeshlessCopyArray<vtkDoubleArray>(nullptr, points->GetPointer(0), 3, this->Count);
  flat->FillComponent(2, 0);
  return flat;
}

template <typename Subject, typename Result, typename OnGrid, typename AtPoints>
void vtkMeshlessResults::Sample(
  vtkMeshlessCall& call, Subject subject, Result result, OnGrid onGrid, AtPoints atPoints) const
{
  auto* image = vtkImageData::SafeDownCast(this->Block);
  if (image &&
    (!this->Settings.IgnoresZ || (image->GetBounds()[4] == 0 && image->GetBounds()[5] == 0)))
  {
    mf_grid grid = vtkMeshlessSamples::GetGridOf(image, vtkDataObject::POINT);
    image->GetOrigin(grid.origin);
    const int* extent = image->GetExtent();
    const int64_t first[] = { extent[0], extent[2], extent[4] };
    call.Check(onGrid(call.Context(), subject, &grid, first, result));
    return;
  }
  const auto points = this->GetPoints();
  call.Check(atPoints(call.Context(), subject, this->Count, points->GetPointer(0), result));
}

void vtkMeshlessResults::Evaluate(vtkMeshlessCall& call, const vtkMeshlessFit::Field& field)
{
  std::vector<mf_output> outputs;
  std::vector<vtkDoubleArray*> values;
  vtkSmartPointer<vtkCharArray> shared; // by the arrays that skip no sample
  for (size_t a = 0; a < field.Arrays.size(); ++a)
  {
    values.push_back(
      this->AddDoubles(call, field.Arrays[a].Name, field.Arrays[a].ComponentNames.size()));
    outputs.push_back(this->AddOutputs(call, field.Arrays[a], values.back(),
      mf_field_value_kind(field.Handle.get(), static_cast<int>(a)) == MF_VALUE_CATEGORY));
    const int64_t skipped = mf_field_skipped_count(field.Handle.get(), static_cast<int>(a));
    const bool complete = skipped == field.BlankedCount;
    auto mask = complete ? shared : nullptr;
    if (!mask && this->Settings.Masks)
    {
      mask = vtkSmartPointer<vtkCharArray>::New();
      mask->SetNumberOfTuples(this->Count);
      outputs.back().valid = reinterpret_cast<unsigned char*>(mask->GetPointer(0));
      this->Masks.push_back({ field.Arrays[a].Name, this->ArrayCount, complete, mask });
    }
    shared = complete ? mask : shared;
    ++this->ArrayCount;
  }
  this->Sample(
    call, field.Handle.get(), outputs.data(), mf_field_evaluate_subgrid, mf_field_evaluate);
  if (this->Settings.SmoothedAxes != std::array<int, 3>{})
  {
    this->Sample(
      call, field.Handle.get(), outputs.data(),
      [this](mf_context* context, const mf_field* f, const mf_grid* grid, const int64_t* first,
        const mf_output* to)
      {
        return mf_field_antialias_subgrid(
          context, f, grid, first, this->Settings.SmoothedAxes.data(), to);
      },
      mf_field_evaluate);
  }
  for (int a = 0; a < static_cast<int>(field.Arrays.size()); ++a)
  {
    const vtkMeshlessFit::Array& array = field.Arrays[a];
    if (mf_field_value_kind(field.Handle.get(), a) == MF_VALUE_CATEGORY)
    {
      this->Convert(array, values[a]);
      continue;
    }
    if (this->Settings.Stabilities)
    {
      call.Check(mf_field_stability(call.Context(), field.Handle.get(), a, this->Count,
        this->GetPoints()->GetPointer(0),
        this->AddDoubles(call, array.Name + names::StabilitySuffix, 1)->GetPointer(0)));
    }
    if (this->Settings.Uncertainties)
    {
      const mf_uncertainty* uncertainty = field.GetUncertainty(call, a);
      this->Sample(call, uncertainty,
        this->AddDoubles(call, array.Name + names::UncertaintySuffix, array.ComponentNames.size())
          ->GetPointer(0),
        mf_uncertainty_evaluate_subgrid, mf_uncertainty_evaluate);
    }
  }
}

void vtkMeshlessResults::Convert(const vtkMeshlessFit::Array& array, vtkDoubleArray* codes)
{
  const auto own = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(array.Type));
  if (auto* strings = vtkStringArray::SafeDownCast(own))
  {
    strings->SetNumberOfValues(this->Count);
    for (vtkIdType i = 0; i < this->Count; ++i)
    {
      strings->SetValue(i, array.Strings.at(static_cast<size_t>(codes->GetValue(i))));
    }
  }
  else
  {
    own->SetNumberOfComponents(codes->GetNumberOfComponents());
    own->CopyComponentNames(codes);
    if (!own->SetNumberOfValues(codes->GetNumberOfValues()))
    {
      throw std::bad_alloc();
    }
    switch (array.Type)
    {
      vtkTemplateMacro(
        std::copy(codes->Begin(), codes->End(), static_cast<VTK_TT*>(own->GetVoidPointer(0))));
      default:
        own->DeepCopy(codes);
    }
  }
  own->SetName(codes->GetName());
  this->Block->GetPointData()->AddArray(own);
}

vtkCharArray* vtkMeshlessResults::AddCommonMask(std::vector<double>& differs)
{
  const bool anyComplete = std::any_of(
    this->Masks.begin(), this->Masks.end(), [](const Mask& mask) { return mask.Complete; });
  vtkSmartPointer<vtkCharArray> common;
  for (const Mask& mask : this->Masks)
  {
    if (mask.Complete == anyComplete)
    {
      common = common ? Union(common, mask.Valid) : mask.Valid;
    }
  }
  for (const Mask& mask : this->Masks)
  {
    if (!mask.Complete && !std::equal(common->Begin(), common->End(), mask.Valid->Begin()))
    {
      differs[mask.Number] = 1;
    }
  }
  common->SetName(names::ValidPointMask);
  this->Block->GetPointData()->AddArray(common);
  return common;
}

void vtkMeshlessResults::AddOwnMasks(const std::vector<double>& differs)
{
  for (const Mask& mask : this->Masks)
  {
    if (differs[mask.Number] > 0)
    {
      mask.Valid->SetName((mask.Array + names::ValidSuffix).c_str());
      this->Block->GetPointData()->AddArray(mask.Valid);
    }
  }
}

vtkDoubleArray* vtkMeshlessResults::AddDoubles(
  vtkMeshlessCall& call, std::string name, size_t components)
{
  while (!this->Names.insert(name).second)
  {
    call.Warn("Two results are named '" + name + "'. The later one gets a trailing '_'.");
    name += "_";
  }
  const auto array =
    vtkMeshlessNewArray<vtkDoubleArray>(name.c_str(), static_cast<int>(components), this->Count);
  this->Block->GetPointData()->AddArray(array);
  return array;
}

mf_output vtkMeshlessResults::AddOutputs(vtkMeshlessCall& call, const vtkMeshlessFit::Array& array,
  vtkDoubleArray* values, bool isCategory)
{
  const size_t components = array.ComponentNames.size();

  for (size_t c = 0; c < components; ++c)
  {
    if (!array.ComponentNames[c].empty())
    {
      values->SetComponentName(static_cast<vtkIdType>(c), array.ComponentNames[c].c_str());
    }
  }
  if (array.Attribute >= 0 || (!this->HasScalars && !isCategory && components == 1))
  {
    this->HasScalars |= array.Attribute <= 0;
    this->Block->GetPointData()->SetActiveAttribute(
      values->GetName(), std::max(array.Attribute, 0));
  }
  mf_output output{ values->GetPointer(0), nullptr, nullptr, nullptr, nullptr };
  if (isCategory)
  {
    return output;
  }
  if (this->Settings.Gradients)
  {
    output.gradients =
      this->AddDoubles(call, array.Name + names::GradientSuffix, 3 * components)->GetPointer(0);
  }
  if (this->Settings.Hessians)
  {
    output.hessians =
      this->AddDoubles(call, array.Name + names::HessianSuffix, 9 * components)->GetPointer(0);
  }
  if (this->Settings.StandardErrors)
  {
    output.standard_errors =
      this->AddDoubles(call, array.Name + names::StandardErrorSuffix, components)->GetPointer(0);
  }
  return output;
}

#include "vtkMeshlessResampleFilter.h"

#include "vtkMeshlessArrayNames.h"
#include "vtkMeshlessBlank.h"
#include "vtkMeshlessFit.h"
#include "vtkMeshlessSamples.h"

#include <vtkCharArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include <algorithm>
#include <set>

namespace
{
namespace names = vtkMeshlessArrayNames;

vtkSmartPointer<vtkCharArray> Union(vtkCharArray* a, vtkCharArray* b)
{
  auto either = vtkSmartPointer<vtkCharArray>::New();
  either->SetNumberOfTuples(a->GetNumberOfTuples());
  std::transform(a->Begin(), a->End(), b->Begin(), either->Begin(), std::bit_or<>());
  return either;
}

// The arrays that one block of the output gets.
class Results
{
public:
  Results(vtkDataSet* block, bool gradients, bool hessians)
    : Block(block)
    , Count(block->GetNumberOfPoints())
    , Gradients(gradients)
    , Hessians(hessians)
  {
  }

  void Evaluate(vtkMeshlessCall& call, const vtkMeshlessFit::Field& field)
  {
    std::vector<mf_output> outputs;
    vtkSmartPointer<vtkCharArray> shared; // by the arrays that skip no sample
    for (size_t a = 0; a < field.Arrays.size(); ++a)
    {
      outputs.push_back(this->AddOutputs(call, field.Arrays[a]));
      const int64_t skipped = mf_field_skipped_count(field.Handle.get(), static_cast<int>(a));
      const bool complete = skipped == field.BlankedCount;
      auto mask = complete ? shared : nullptr;
      if (!mask)
      {
        mask = vtkSmartPointer<vtkCharArray>::New();
        mask->SetNumberOfTuples(this->Count);
        outputs.back().valid = reinterpret_cast<unsigned char*>(mask->GetPointer(0));
        this->Masks.push_back({ field.Arrays[a].Name, complete, mask });
      }
      shared = complete ? mask : shared;
    }
    if (auto* image = vtkImageData::SafeDownCast(this->Block))
    {
      const mf_grid grid = vtkMeshlessSamples::GetGridOf(image, vtkDataObject::POINT);
      call.Check(mf_field_evaluate_grid(call.Context(), field.Handle.get(), &grid, outputs.data()));
      return;
    }
    const auto points = vtkMeshlessSamples::GetPointsOf(this->Block);
    call.Check(mf_field_evaluate(
      call.Context(), field.Handle.get(), this->Count, points->GetPointer(0), outputs.data()));
  }

  // The common mask is that of the arrays without gaps, or of all if each has some.
  vtkCharArray* AddMasks()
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
        mask.Valid->SetName((mask.Array + names::ValidSuffix).c_str());
        this->Block->GetPointData()->AddArray(mask.Valid);
      }
    }
    common->SetName(names::ValidPointMask);
    this->Block->GetPointData()->AddArray(common);
    return common;
  }

private:
  struct Mask
  {
    std::string Array;
    bool Complete;
    vtkSmartPointer<vtkCharArray> Valid;
  };

  vtkDoubleArray* AddDoubles(vtkMeshlessCall& call, std::string name, size_t components)
  {
    while (!this->Names.insert(name).second)
    {
      call.Warn("Two results are named '" + name + "'. The later one gets a trailing '_'.");
      name += "_";
    }
    vtkNew<vtkDoubleArray> array;
    array->SetName(name.c_str());
    array->SetNumberOfComponents(static_cast<int>(components));
    array->SetNumberOfTuples(this->Count);
    this->Block->GetPointData()->AddArray(array);
    return array;
  }

  mf_output AddOutputs(vtkMeshlessCall& call, const vtkMeshlessFit::Array& array)
  {
    const size_t components = array.ComponentNames.size();
    vtkDoubleArray* values = this->AddDoubles(call, array.Name, components);
    for (size_t c = 0; c < components; ++c)
    {
      if (!array.ComponentNames[c].empty())
      {
        values->SetComponentName(static_cast<vtkIdType>(c), array.ComponentNames[c].c_str());
      }
    }
    if (array.Attribute >= 0 || (this->Masks.empty() && components == 1))
    {
      this->Block->GetPointData()->SetActiveAttribute(
        values->GetName(), std::max(array.Attribute, 0));
    }
    mf_output output{ values->GetPointer(0), nullptr, nullptr, nullptr };
    if (this->Gradients)
    {
      output.gradients =
        this->AddDoubles(call, array.Name + names::GradientSuffix, 3 * components)->GetPointer(0);
    }
    if (this->Hessians)
    {
      output.hessians =
        this->AddDoubles(call, array.Name + names::HessianSuffix, 9 * components)->GetPointer(0);
    }
    return output;
  }

  vtkDataSet* Block;
  vtkIdType Count;
  bool Gradients;
  bool Hessians;
  std::set<std::string> Names;
  std::vector<Mask> Masks;
};
}

void vtkMeshlessResampleFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  for (const std::string& name : this->Arrays)
  {
    os << indent << "Array: " << name << "\n";
  }
  os << indent << "ComputeGradient: " << this->ComputeGradient << "\n"
     << indent << "ComputeHessian: " << this->ComputeHessian << "\n"
     << indent << "MarkBlankPointsAndCells: " << this->MarkBlankPointsAndCells << "\n";
}

void vtkMeshlessResampleFilter::AddArray(const char* name)
{
  if (name && *name)
  {
    this->Arrays.emplace_back(name);
    this->Modified();
  }
}

void vtkMeshlessResampleFilter::ClearArrays()
{
  if (!this->Arrays.empty())
  {
    this->Arrays.clear();
    this->Modified();
  }
}

void vtkMeshlessResampleFilter::Resample(
  vtkMeshlessCall& call, vtkDataObject* input, vtkDataObject* output)
{
  double progress = 0.5;
  const vtkMeshlessFit& fit = this->Fit(call, input, this->Arrays, progress);
  const std::vector<vtkDataSet*> blocks = vtkMeshlessSamples::GetBlocks(output);
  double points = 0;
  for (vtkDataSet* block : blocks)
  {
    points += static_cast<double>(block->GetNumberOfPoints());
  }
  double bytes = 0;
  for (const vtkMeshlessFit::Field& field : fit.GetFields())
  {
    for (const vtkMeshlessFit::Array& array : field.Arrays)
    {
      const size_t doubles = 1 + 3 * this->ComputeGradient + 9 * this->ComputeHessian;
      bytes += points * static_cast<double>(8 * doubles * array.ComponentNames.size() + 1);
    }
  }
  call.CheckMemory(bytes, "The output", "Ask for fewer points, arrays or derivatives.");

  for (vtkDataSet* block : blocks)
  {
    Results results(block, this->ComputeGradient, this->ComputeHessian);
    const double share = 0.5 * static_cast<double>(block->GetNumberOfPoints()) / points /
      static_cast<double>(fit.GetFields().size());
    for (const vtkMeshlessFit::Field& field : fit.GetFields())
    {
      call.SetSpan(progress, progress + share);
      results.Evaluate(call, field);
      progress += share;
    }
    vtkCharArray* valid = results.AddMasks();
    if (this->MarkBlankPointsAndCells)
    {
      vtkMeshlessBlank(block, [valid](vtkIdType point) { return valid->GetValue(point) == 0; });
    }
  }
  fit.Report(static_cast<mf_method>(this->GetMethod()), output->GetFieldData());
}

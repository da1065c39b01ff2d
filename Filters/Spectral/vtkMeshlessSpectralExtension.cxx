#include "vtkMeshlessSpectralExtension.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessBlank.h"
#include "Adapter/vtkMeshlessCopy.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "vtkMeshlessInside.h"
#include "vtkMeshlessResults.h"
#include "vtkMeshlessShape.h"

#include <vtkCellDataToPointData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

namespace names = vtkMeshlessArrayNames;

struct vtkMeshlessSpectralExtension::Extended
{
  vtkMeshlessShape Shape;
  std::optional<vtkMeshlessFitKey> Of;
  vtkMeshlessFit::Field Field;
  bool IsEigenfunctions = false;
  double Kept = 1;
};

namespace
{
// At all points. A cell array gives each point the mean of its cells.
vtkSmartPointer<vtkDoubleArray> GetPointValues(
  vtkDataObject* input, const std::string& name, int association)
{
  vtkNew<vtkCellDataToPointData> means;
  if (association == vtkDataObject::CELL && vtkMeshlessSamples(input, association).Has(name))
  {
    const auto copy = vtk::TakeSmartPointer(input->NewInstance());
    copy->ShallowCopy(input);
    means->SetInputData(copy);
    means->ProcessAllArraysOff();
    means->AddCellDataArray(name.c_str());
    means->Update();
    input = means->GetOutputDataObject(0);
  }
  const vtkMeshlessSamples samples(input, vtkDataObject::POINT, vtkMeshlessSamples::ALL);
  vtkMeshlessSamples::CheckNames(input, { name });
  return samples.GetValues(name);
}

void MarkInside(vtkMeshlessCall& call, const mf_solid* solid, vtkDataSet* block)
{
  const vtkIdType count = block->GetNumberOfPoints();
  const auto inside = vtkMeshlessNewArray<vtkUnsignedCharArray>(
    vtkMeshlessFreeName(block->GetPointData(), names::Inside).c_str(), 1, count);
  if (auto* image = vtkImageData::SafeDownCast(block))
  {
    const mf_grid grid = vtkMeshlessSamples::GetGridOf(image, vtkDataObject::POINT);
    call.Check(mf_solid_mark_grid(call.Context(), solid, &grid, inside->GetPointer(0)));
  }
  else
  {
    call.Check(mf_solid_mark(call.Context(), solid, count,
      vtkMeshlessSamples::GetPointsOf(block)->GetPointer(0), inside->GetPointer(0)));
  }
  block->GetPointData()->AddArray(inside);
}

void ChooseEigenfunction(int number, vtkPointData* arrays)
{
  vtkDataArray* all = arrays->GetArray(names::Eigenfunctions);
  const auto chosen =
    vtkMeshlessNewArray<vtkDoubleArray>(names::Eigenfunction, 1, all->GetNumberOfTuples());
  chosen->CopyComponent(0, all, std::clamp(number, 0, all->GetNumberOfComponents() - 1));
  arrays->AddArray(chosen);
  arrays->SetActiveScalars(names::Eigenfunction);
}
}

vtkStandardNewMacro(vtkMeshlessSpectralExtension);

vtkMeshlessSpectralExtension::vtkMeshlessSpectralExtension()
  : Last(std::make_unique<Extended>())
{
  this->vtkAlgorithm::SetNumberOfInputPorts(2);
  this->vtkAlgorithm::SetNumberOfOutputPorts(3);
}

vtkMeshlessSpectralExtension::~vtkMeshlessSpectralExtension() = default;

void vtkMeshlessSpectralExtension::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Extension: " << this->Extension << "\n"
     << indent << "NumberOfEigenfunctions: " << this->NumberOfEigenfunctions << "\n"
     << indent << "ExtendEigenfunctions: " << this->ExtendEigenfunctions << "\n"
     << indent << "EigenfunctionNumber: " << this->EigenfunctionNumber << "\n"
     << indent << "InsideOnly: " << this->InsideOnly << "\n"
     << indent << "NumberOfLevels: " << this->NumberOfLevels << "\n"
     << indent << "HarmonicResolution: " << this->HarmonicResolution << "\n"
     << indent << "Laplacian: " << this->Laplacian << "\n"
     << indent << "MassMatrix: " << this->MassMatrix << "\n";
}

int vtkMeshlessSpectralExtension::FillOutputPortInformation(int port, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkDataObject" : "vtkPolyData");
  return 1;
}

int vtkMeshlessSpectralExtension::RequestDataObject(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return vtkMeshlessCreateLike(vtkDataObject::GetData(inputs[1]), outputs->GetInformationObject(0));
}

int vtkMeshlessSpectralExtension::RequestInformation(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return vtkDataObject::GetData(inputs[1])
    ? AnnounceDestination(inputs, outputs)
    : this->Superclass::RequestInformation(request, inputs, outputs);
}

int vtkMeshlessSpectralExtension::RequestData(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return vtkDataObject::GetData(inputs[1])
    ? this->FillDestination(inputs, outputs)
    : this->Superclass::RequestData(request, inputs, outputs);
}

void vtkMeshlessSpectralExtension::Extend(vtkMeshlessCall& call, vtkDataObject* input)
{
  if (this->Extension != LOCAL && this->Extension != HARMONIC)
  {
    throw std::runtime_error(
      "There is no extension number " + std::to_string(this->Extension) + ".");
  }
  Extended& last = *this->Last;
  const ChosenArray array = this->ChooseScalars(input);
  std::vector<double> settings = this->GetFieldSettings();
  settings.insert(settings.end(),
    { 1.0 * this->Extension, 1.0 * this->NumberOfEigenfunctions, 1.0 * this->ExtendEigenfunctions,
      1.0 * this->HarmonicResolution, 1.0 * this->Laplacian, 1.0 * this->MassMatrix,
      1.0 * array.Association });
  const vtkMeshlessFitKey key(input, settings, { array.Name });
  if (last.Of == key)
  {
    return;
  }
  last.Of.reset();
  last.Field = {};
  last.Kept = 1;
  last.IsEigenfunctions = this->ExtendEigenfunctions ||
    (vtkMeshlessSamples(input, vtkDataObject::POINT).GetArrayNames().empty() &&
      vtkMeshlessSamples(input, vtkDataObject::CELL).GetArrayNames().empty());
  call.SetSpan(0, 0.05);
  last.Shape.Update(call, input, this->Laplacian, this->MassMatrix);
  const mf_laplacian* laplacian = last.Shape.GetLaplacian();
  auto values =
    last.IsEigenfunctions ? nullptr : GetPointValues(input, array.Name, array.Association);
  const int count = this->NumberOfEigenfunctions == 0 && last.IsEigenfunctions
    ? static_cast<int>(std::min<int64_t>(10, mf_laplacian_size(laplacian)))
    : this->NumberOfEigenfunctions;
  call.SetSpan(0.05, 0.4);
  const mf_spectrum* spectrum = count != 0 ? last.Shape.GetSpectrum(call, count) : nullptr;
  values = values ? values.Get() : last.Shape.GetEigenfunctions();
  last.Field.Arrays.push_back(
    vtkMeshlessFit::Describe(last.IsEigenfunctions ? names::Eigenfunctions : array.Name, values));
  mf_array given{ last.Field.Arrays[0].Name.c_str(), values->GetNumberOfComponents(),
    values->GetPointer(0) };
  std::vector<double> projected;
  if (spectrum && !last.IsEigenfunctions)
  {
    projected.resize(values->GetNumberOfValues());
    call.Check(mf_spectrum_project(call.Context(), spectrum, &given, projected.data(), &last.Kept));
    given.values = projected.data();
  }
  call.SetSpan(0.4, 0.7);
  if (this->Extension == LOCAL)
  {
    call.Make(
      last.Field.Handle, mf_extend_locally, laplacian, &given, this->CreateFieldOptions().Get());
  }
  else
  {
    call.Make(
      last.Field.Handle, mf_extend_harmonically, laplacian, &given, this->HarmonicResolution);
  }
  last.Of = key;
}

void vtkMeshlessSpectralExtension::KeepInside(vtkMeshlessCall& call, vtkDataObject* output)
{
  const mf_solid* solid = this->Last->Shape.GetSolid(call);
  if (!mf_solid_is_closed(solid))
  {
    throw std::runtime_error(
      "The surface has a border, and so no inside. Turn off InsideOnly, or close its holes.");
  }
  const std::vector<double> levels = vtkMeshlessContourInside(
    call, solid, output, this->NumberOfLevels, vtkPolyData::GetData(this->GetOutputInformation(1)));
  vtkMeshlessCopyShape(call, solid, vtkPolyData::GetData(this->GetOutputInformation(2)));
  output->GetFieldData()->AddArray(vtkMeshlessCopyArray<vtkDoubleArray>(
    names::Levels, levels.data(), 1, static_cast<vtkIdType>(levels.size())));
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(output))
  {
    vtkDataArray* inside = block->GetPointData()->GetArray(names::Inside);
    vtkMeshlessBlank(
      block, [inside](vtkIdType point) { return inside->GetComponent(point, 0) == 0; });
  }
}

void vtkMeshlessSpectralExtension::Resample(
  vtkMeshlessCall& call, vtkDataObject* input, vtkDataObject* output)
{
  this->Extend(call, input);
  Extended& last = *this->Last;
  call.SetSpan(0.7, 0.75);
  const mf_solid* solid = last.Shape.GetSolid(call);
  const vtkMeshlessResults::Wanted wanted{ this->GetComputeGradient(), this->GetComputeHessian(),
    false, false };
  vtkMeshlessResults::CheckMemory(call, output, last.Field, wanted);
  call.SetSpan(0.75, 1);
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(output))
  {
    block->GetPointData()->RemoveArray(names::Inside);
    vtkMeshlessResults(block, wanted).Evaluate(call, last.Field);
    if (last.IsEigenfunctions)
    {
      ChooseEigenfunction(this->EigenfunctionNumber, block->GetPointData());
    }
    if (mf_solid_is_closed(solid))
    {
      MarkInside(call, solid, block);
    }
  }
  if (last.IsEigenfunctions)
  {
    last.Shape.WarnIfFlat(call, this->EigenfunctionNumber);
  }
  if (this->InsideOnly)
  {
    this->KeepInside(call, output);
  }
  last.Shape.Report(output->GetFieldData());
  vtkMeshlessReport<vtkDoubleArray>(output->GetFieldData(), names::KeptVariance, last.Kept);
}

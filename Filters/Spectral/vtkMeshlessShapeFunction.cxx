#include "vtkMeshlessShapeFunction.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCopy.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSelection.h"
#include "vtkMeshlessShape.h"

#include <meshless/shape_function.h>

#include <vtkDataObject.h>
#include <vtkIdTypeArray.h>
#include <vtkObjectFactory.h>

namespace names = vtkMeshlessArrayNames;

vtkStandardNewMacro(vtkMeshlessShapeFunction);

vtkMeshlessShapeFunction::vtkMeshlessShapeFunction()
{
  this->vtkAlgorithm::SetNumberOfInputPorts(2);
}

void vtkMeshlessShapeFunction::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Function: " << this->Function << "\n"
     << indent << "SourcePoints: " << this->SourcePoints.size() << "\n"
     << indent << "SourceValues: " << this->SourceValues.size() << "\n"
     << indent << "NumberOfEigenfunctions: " << this->NumberOfEigenfunctions << "\n"
     << indent << "Time: " << this->Time << "\n";
}

void vtkMeshlessShapeFunction::AddSourcePoint(vtkIdType id)
{
  this->Append(this->SourcePoints, id);
}

void vtkMeshlessShapeFunction::ClearSourcePoints()
{
  this->Clear(this->SourcePoints);
}

void vtkMeshlessShapeFunction::AddSourceValue(double value)
{
  this->Append(this->SourceValues, value);
}

void vtkMeshlessShapeFunction::ClearSourceValues()
{
  this->Clear(this->SourceValues);
}

int vtkMeshlessShapeFunction::FillInputPortInformation(int port, vtkInformation* info)
{
  return port == 0 ? this->Superclass::FillInputPortInformation(port, info)
                   : TakeOptional("vtkSelection", info);
}

void vtkMeshlessShapeFunction::AddResults(vtkMeshlessCall& call, vtkMeshlessShape& shape,
  vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  if (this->Function < 0 || this->Function > HEAT_KERNEL_SIGNATURE)
  {
    throw std::runtime_error("There is no function number " + std::to_string(this->Function) + ".");
  }
  const mf_laplacian* laplacian = shape.GetLaplacian();
  std::vector<int64_t> sources = this->SourcePoints;
  vtkMeshlessAddSelectedPoints(
    vtkDataObject::GetData(inputs[0]), vtkDataObject::GetData(inputs[1]), sources);
  if (sources.empty())
  {
    sources.push_back(mf_laplacian_tip(laplacian));
  }
  const auto count = static_cast<int64_t>(sources.size());
  const std::vector<double>& given = this->SourceValues;
  if (this->Function == HARMONIC_FIELD && !given.empty() && given.size() != sources.size())
  {
    throw std::runtime_error("There are " + std::to_string(count) + " source points and " +
      std::to_string(given.size()) + " values. Give one value for each point, or none.");
  }
  const mf_spectrum* spectrum = this->Function < DIFFUSION_DISTANCE
    ? nullptr
    : shape.GetSpectrum(call,
        static_cast<int>(
          std::min<int64_t>(this->NumberOfEigenfunctions, mf_laplacian_size(laplacian))));
  const double time = this->Time == 0 && spectrum ? mf_spectrum_typical_time(spectrum) : this->Time;
  const auto result =
    vtkMeshlessNewArray<vtkDoubleArray>(names::ShapeFunctions[this->Function], 1, shape.GetCount());
  double* values = result->GetPointer(0);
  mf_context* context = call.Context();
  switch (this->Function)
  {
    case GEODESIC_DISTANCE:
      call.Check(mf_geodesic_distance(context, laplacian, count, sources.data(), values));
      break;
    case HARMONIC_FIELD:
      call.Check(mf_harmonic_field(
        context, laplacian, count, sources.data(), given.empty() ? nullptr : given.data(), values));
      break;
    case DIFFUSION_DISTANCE:
      call.Check(mf_diffusion_distance(context, spectrum, time, count, sources.data(), values));
      break;
    case BIHARMONIC_DISTANCE:
      call.Check(mf_biharmonic_distance(context, spectrum, count, sources.data(), values));
      break;
    default:
      call.Check(mf_heat_kernel_signature(context, spectrum, time, values));
  }
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  vtkMeshlessAddPointArray(output, result, true);
  if (this->Function != HEAT_KERNEL_SIGNATURE)
  {
    output->GetFieldData()->AddArray(
      vtkMeshlessCopyArray<vtkIdTypeArray>(names::SourcePoints, sources.data(), 1, count));
  }
  if (this->Function == DIFFUSION_DISTANCE || this->Function == HEAT_KERNEL_SIGNATURE)
  {
    vtkMeshlessReport<vtkDoubleArray>(output->GetFieldData(), names::Time, time);
  }
}

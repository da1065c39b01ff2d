#include "vtkMeshlessEigenfunctions.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCopy.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "vtkMeshlessShape.h"

#include <vtkObjectFactory.h>
#include <vtkTable.h>

namespace names = vtkMeshlessArrayNames;

vtkStandardNewMacro(vtkMeshlessEigenfunctions);

vtkMeshlessEigenfunctions::vtkMeshlessEigenfunctions()
{
  this->SetNumberOfOutputPorts(2);
}

void vtkMeshlessEigenfunctions::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "NumberOfEigenfunctions: " << this->NumberOfEigenfunctions << "\n"
     << indent << "EigenfunctionNumber: " << this->EigenfunctionNumber << "\n"
     << indent << "Solver: " << this->Solver << "\n";
}

void vtkMeshlessEigenfunctions::AddResults(vtkMeshlessCall& call, vtkMeshlessShape& shape,
  vtkInformationVector**, vtkInformationVector* outputs)
{
  const int count = this->NumberOfEigenfunctions;
  const mf_spectrum* spectrum = shape.GetSpectrum(call, count, this->Solver);
  const auto chosen =
    vtkMeshlessNewArray<vtkDoubleArray>(names::Eigenfunction, 1, shape.GetCount());
  mf_spectrum_functions(
    spectrum, std::clamp(this->EigenfunctionNumber, 0, count - 1), 1, chosen->GetPointer(0));
  shape.WarnIfFlat(call, std::clamp(this->EigenfunctionNumber, 0, count - 1));
  const auto masses = vtkMeshlessNewArray<vtkDoubleArray>(names::Mass, 1, shape.GetCount());
  mf_laplacian_masses(shape.GetLaplacian(), masses->GetPointer(0));
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  vtkMeshlessAddPointArray(output, shape.GetEigenfunctions(), false);
  vtkMeshlessAddPointArray(output, chosen, true);
  vtkMeshlessAddPointArray(output, masses, false);

  const auto eigenvalues = vtkMeshlessNewArray<vtkDoubleArray>(names::Eigenvalue, 1, count);
  const auto residuals = vtkMeshlessNewArray<vtkDoubleArray>(names::Residual, 1, count);
  for (int j = 0; j < count; ++j)
  {
    eigenvalues->SetValue(j, mf_spectrum_eigenvalue(spectrum, j));
    residuals->SetValue(j, mf_spectrum_residual(spectrum, j));
  }
  vtkTable::GetData(outputs, 1)->AddColumn(eigenvalues);
  vtkTable::GetData(outputs, 1)->AddColumn(residuals);
}

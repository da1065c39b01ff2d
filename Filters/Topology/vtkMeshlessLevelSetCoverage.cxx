#include "vtkMeshlessLevelSetCoverage.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Calls/vtkMeshlessCall.h"

#include <meshless/level_set_coverage.h>

#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include <cmath>

namespace names = vtkMeshlessArrayNames;

namespace
{
void FillDistortion(vtkMeshlessCall& call, const mf_persistence* p, int parts, vtkTable* table)
{
  std::vector<double> levels(std::clamp(parts, 1, 1 << 20));
  std::vector<double> distances(levels.size());
  call.Check(mf_level_set_distortion(call.Context(), p, parts, levels.data(), distances.data()));
  const auto x = vtkMeshlessNewArray<vtkDoubleArray>(names::Level, 1, 0);
  const auto y = vtkMeshlessNewArray<vtkDoubleArray>(names::Distortion, 1, 0);
  for (int j = 0; j < parts; ++j)
  {
    if (!std::isnan(distances[j]))
    {
      x->InsertNextValue(levels[j]);
      y->InsertNextValue(distances[j]);
    }
  }
  table->AddColumn(x);
  table->AddColumn(y);
}
}

vtkStandardNewMacro(vtkMeshlessLevelSetCoverage);

vtkMeshlessLevelSetCoverage::vtkMeshlessLevelSetCoverage()
{
  this->SetNumberOfOutputPorts(2);
}

void vtkMeshlessLevelSetCoverage::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "NumberOfParts: " << this->NumberOfParts << "\n";
}

int vtkMeshlessLevelSetCoverage::FillOutputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkTable");
  return 1;
}

int vtkMeshlessLevelSetCoverage::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData*)
    {
      const mf_persistence* p =
        this->GetPersistence(call, vtkDataObject::GetData(inputs[0]), false, 0.3);
      double coverage[MF_HALVINGS];
      int optimal = 0;
      call.SetSpan(0.3, 0.4);
      call.Check(mf_level_set_coverage(call.Context(), p, coverage, &optimal));
      const auto counts = vtkMeshlessNewArray<vtkIntArray>(names::Parts, 1, 0);
      for (int parts = 2; parts <= optimal; parts *= 2)
      {
        counts->InsertNextValue(parts);
      }
      vtkTable* table = vtkTable::GetData(outputs);
      table->AddColumn(counts);
      table->AddColumn(vtkMeshlessCopyArray<vtkDoubleArray>(
        names::Coverage, coverage, 1, counts->GetNumberOfValues()));

      const int parts = this->NumberOfParts ? this->NumberOfParts : mf_affordable_parts(p, optimal);
      call.SetSpan(0.4, 1);
      FillDistortion(call, p, parts, vtkTable::GetData(outputs, 1));
      vtkFieldData* report = table->GetFieldData();
      this->Report(report);
      vtkMeshlessReport<vtkDoubleArray>(report, names::GlobalCoverage, coverage[MF_HALVINGS - 1]);
      vtkMeshlessReport<vtkIntArray>(report, names::OptimalParts, optimal);
      vtkMeshlessReport<vtkIntArray>(report, names::NumberOfParts, parts);
    });
}

#include "vtkMeshlessNormals.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"
#include "Calls/vtkMeshlessCall.h"

#include <meshless/normals.h>

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

vtkStandardNewMacro(vtkMeshlessNormals);

void vtkMeshlessNormals::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Domain: " << this->Domain << "\n"
     << indent << "Neighbors: " << this->Neighbors << "\n"
     << indent << "ProjectPoints: " << this->ProjectPoints << "\n";
}

int vtkMeshlessNormals::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      const vtkMeshlessSamples samples(
        vtkDataObject::GetData(inputs[0]), vtkDataObject::POINT, vtkMeshlessSamples::VISIBLE);
      const vtkIdType count = samples.GetCount();
      const auto given = samples.GetPositions();
      const auto moved =
        vtkMeshlessCopyArray<vtkDoubleArray>("Points", given->GetPointer(0), 3, count);
      const auto normals = vtkMeshlessCopyArray<vtkDoubleArray>(
        vtkMeshlessArrayNames::Normals, given->GetPointer(0), 3, count);
      const auto outliers =
        vtkMeshlessNewArray<vtkUnsignedCharArray>(vtkMeshlessArrayNames::IsOutlier, 1, count);
      call.Check(mf_estimate_normals_and_outliers(call.Context(), count, given->GetPointer(0),
        static_cast<mf_domain_kind>(this->Domain), this->Neighbors, normals->GetPointer(0),
        this->ProjectPoints ? moved->GetPointer(0) : nullptr, outliers->GetPointer(0)));

      samples.CopyTo(output);
      vtkMeshlessSetPoints(output, moved);
      output->GetPointData()->RemoveArray(vtkMeshlessArrayNames::Normals);
      output->GetPointData()->AddArray(normals);
      output->GetPointData()->AddArray(outliers);
      output->GetPointData()->SetActiveNormals(vtkMeshlessArrayNames::Normals);
    });
}

#include "vtkMeshlessFitField.h"

#include "Adapter/vtkMeshlessModel.h"
#include "Fit/vtkMeshlessFit.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

vtkStandardNewMacro(vtkMeshlessFitField);

int vtkMeshlessFitField::RequestData(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  return this->Execute(outputs,
    [&](vtkMeshlessCall& call, vtkPolyData* output)
    {
      const vtkMeshlessFit& fit = this->FitScalars(call, vtkDataObject::GetData(inputs[0]), 1);
      vtkMeshlessModel::Pack(call, fit.GetFields().front().Handle.get(), output);
      fit.Report(output->GetFieldData());
    });
}

// An input's visible points with their normals, as libmeshless takes them. All null without
// normals.
#ifndef vtkMeshlessOrientedPoints_h
#define vtkMeshlessOrientedPoints_h

#include "Adapter/vtkMeshlessSamples.h"

#include <vtkDataObject.h>

class vtkMeshlessOrientedPoints
{
public:
  explicit vtkMeshlessOrientedPoints(vtkDataObject* input)
  {
    const vtkMeshlessSamples samples(input, vtkDataObject::POINT);
    this->NormalArray = samples.GetImage() ? nullptr : samples.GetNormals();
    if (this->NormalArray)
    {
      this->PointArray = samples.GetPositions();
      this->Count = samples.GetCount();
      this->Points = this->PointArray->GetPointer(0);
      this->Normals = this->NormalArray->GetPointer(0);
    }
  }

  vtkIdType Count = 0;
  const double* Points = nullptr;
  const double* Normals = nullptr;

private:
  vtkSmartPointer<vtkDoubleArray> PointArray, NormalArray;
};

#endif

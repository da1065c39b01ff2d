// The adapter from the results of libmeshless to VTK's data.
#ifndef vtkMeshlessOutput_h
#define vtkMeshlessOutput_h

#include "MeshlessCoreModule.h"

#include <meshless/mesh.h>

#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>

#include <algorithm>
#include <string>
#include <vector>

class vtkPolyData;

template <typename ArrayType>
vtkSmartPointer<ArrayType> vtkMeshlessNewArray(const char* name, int components, vtkIdType count)
{
  auto array = vtkSmartPointer<ArrayType>::New();
  array->SetName(name);
  array->SetNumberOfComponents(components);
  if (!array->SetNumberOfValues(count * components))
  {
    throw std::bad_alloc();
  }
  return array;
}

template <typename ArrayType, typename T>
vtkSmartPointer<ArrayType> vtkMeshlessCopyArray(
  const char* name, const T* values, int components, vtkIdType count)
{
  auto array = vtkMeshlessNewArray<ArrayType>(name, components, count);
  std::copy_n(values, count * components, array->GetPointer(0));
  return array;
}

// The tuples with these numbers.
inline vtkSmartPointer<vtkDoubleArray> vtkMeshlessSelect(
  const char* name, const double* values, int components, const std::vector<vtkIdType>& tuples)
{
  auto array =
    vtkMeshlessNewArray<vtkDoubleArray>(name, components, static_cast<vtkIdType>(tuples.size()));
  double* to = array->GetPointer(0);
  for (const vtkIdType i : tuples)
  {
    to = std::copy_n(values + i * components, components, to);
  }
  return array;
}

// Adds an array of one value to a report.
template <typename ArrayType, typename T>
void vtkMeshlessReport(vtkFieldData* report, const char* name, T value)
{
  vtkNew<ArrayType> array;
  array->SetName(name);
  array->InsertNextValue(value);
  report->AddArray(array);
}

// The name, with an underscore after it if an array has it already.
MESHLESSCORE_EXPORT std::string vtkMeshlessFreeName(vtkFieldData* arrays, const std::string& name);

MESHLESSCORE_EXPORT void vtkMeshlessSetPoints(vtkPolyData* output, vtkDataArray* positions);

// A vertex for each point, so that the points show and can be clipped one by one.
MESHLESSCORE_EXPORT void vtkMeshlessSetVertices(vtkPolyData* output);

// The points, the cells, and the point arrays Normals and ComponentId.
MESHLESSCORE_EXPORT void vtkMeshlessCopyMesh(const mf_mesh* mesh, vtkPolyData* output);

#endif

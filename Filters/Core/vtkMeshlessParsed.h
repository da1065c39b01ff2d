// The adapter from what the parsers return to VTK's data.
#ifndef vtkMeshlessParsed_h
#define vtkMeshlessParsed_h

#include "MeshlessCoreModule.h"

#include <vtkSmartPointer.h>

class vtkDataSet;
class vtkMeshlessCall;
class vtkPolyData;
class vtkTable;
struct mf_dataset;

// Hands over the arrays and marks, and to polydata the points and faces too.
MESHLESSCORE_EXPORT void vtkMeshlessTakeParsed(mf_dataset& dataset, vtkDataSet* output);

// The points that vtkMeshlessSamplesReader would make of the table in a file.
MESHLESSCORE_EXPORT vtkSmartPointer<vtkPolyData> vtkMeshlessParseTable(
  vtkMeshlessCall& call, vtkTable* table);

#endif

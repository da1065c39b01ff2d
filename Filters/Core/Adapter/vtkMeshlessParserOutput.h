// The adapter from what the parsers return to VTK's data.
#ifndef vtkMeshlessParserOutput_h
#define vtkMeshlessParserOutput_h

#include "MeshlessCoreModule.h"

#include <vtkSmartPointer.h>

class vtkDataSet;
class vtkMeshlessCall;
class vtkPolyData;
class vtkTable;
struct mf_dataset;

// Hands over the arrays and marks, and to polydata the points and faces too.
MESHLESSCORE_EXPORT void vtkMeshlessTakeParserOutput(mf_dataset& dataset, vtkDataSet* output);

// The points that vtkMeshlessSamplesReader would make of the table in a file.
MESHLESSCORE_EXPORT vtkSmartPointer<vtkPolyData> vtkMeshlessParseTable(
  vtkMeshlessCall& call, vtkTable* table);

#endif

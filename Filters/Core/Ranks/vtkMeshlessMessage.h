// A data set as bytes for another rank. The controller's own format rounds an image's origin and
// spacing, and drops its direction.
#ifndef vtkMeshlessMessage_h
#define vtkMeshlessMessage_h

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <string>

// Null, and a data set without points, are no bytes.
std::string vtkMeshlessSerialize(vtkDataSet* data);
vtkSmartPointer<vtkDataSet> vtkMeshlessDeserialize(const std::string& bytes);

#endif

#ifndef vtkMeshlessMeasured_h
#define vtkMeshlessMeasured_h

class vtkPVDataInformation;

// True if the data has such an array, and it is no id, flag, normal, colour or table's coordinate.
bool vtkMeshlessIsMeasured(vtkPVDataInformation* data, int association, const char* name);

#endif

// How the outputs look when they are first shown.
#ifndef vtkMeshlessDisplay_h
#define vtkMeshlessDisplay_h

#include <string>

class vtkSMProxy;
class vtkSMSourceProxy;
class vtkSMViewProxy;

struct vtkMeshlessDisplay
{
  vtkSMSourceProxy* Source;
  unsigned int Port;
  vtkSMProxy* Representation;
  vtkSMViewProxy* View;

  // Samples, Atoms, Values, Image, Contours, CriticalPoints, Separatrices, Diagram, Extension,
  // Levels or Shape. Any other does nothing.
  void Apply(const std::string& style) const;
};

// The image of an extension would hide the iso-surfaces that InsideOnly gives.
void vtkMeshlessShowVolumeUnlessInside(vtkSMSourceProxy* extension);

#endif

// An image's origin and spacing are announced before its time is known, and VTK's image filters
// place their results by that announcement. So one that moves has to correct it, downstream too.
#ifndef vtkMeshlessPlacement_h
#define vtkMeshlessPlacement_h

class vtkImageData;
class vtkInformation;

// In RequestInformation: filters downstream will follow the next call.
void vtkMeshlessExpectMoves(vtkInformation* port);
// In RequestData.
void vtkMeshlessAnnouncePlacement(vtkImageData* image, vtkInformation* port);

#endif

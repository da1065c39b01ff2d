/**
 * @class vtkMeshlessValidRepresentation
 * @brief Draws the surface or a slice of the part of an image where vtkValidPointMask is set.
 *
 * The image of a height field is drawn in relief. Points and cells keep their ids.
 */
#ifndef vtkMeshlessValidRepresentation_h
#define vtkMeshlessValidRepresentation_h

#include "MeshlessParaViewModule.h"

#include <vtkGeometryRepresentationWithFaces.h>
#include <vtkNew.h>
#include <vtkTrivialProducer.h>

class MESHLESSPARAVIEW_EXPORT vtkMeshlessValidRepresentation
  : public vtkGeometryRepresentationWithFaces
{
public:
  static vtkMeshlessValidRepresentation* New();
  vtkTypeMacro(vtkMeshlessValidRepresentation, vtkGeometryRepresentationWithFaces);

  /// Draws only the layer of cells across this axis, from 0 to 2. The default, -1, draws all.
  void SetSliceAxis(int axis);
  /// The layer's place, from 0 to 1.
  void SetSlicePosition(double position);

  using Superclass::GetInternalOutputPort;
  vtkAlgorithmOutput* GetInternalOutputPort(int port, int connection) override;

protected:
  vtkMeshlessValidRepresentation() = default;

private:
  vtkNew<vtkTrivialProducer> ValidPart;
  vtkMTimeType MadeFrom = 0;
  int SliceAxis = -1;
  double SlicePosition = 0.5;
};

#endif

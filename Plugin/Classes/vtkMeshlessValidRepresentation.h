/**
 * @class vtkMeshlessValidRepresentation
 * @brief Draws the surface of the part of a data set where vtkValidPointMask is set.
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

  using Superclass::GetInternalOutputPort;
  vtkAlgorithmOutput* GetInternalOutputPort(int port, int connection) override;

protected:
  vtkMeshlessValidRepresentation() = default;

private:
  vtkNew<vtkTrivialProducer> ValidPart;
  vtkMTimeType MadeFrom = 0;
};

#endif

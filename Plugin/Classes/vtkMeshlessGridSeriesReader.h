/**
 * @class vtkMeshlessGridSeriesReader
 * @brief ParaView's file series, with the two output ports of vtkMeshlessGridReader.
 */
#ifndef vtkMeshlessGridSeriesReader_h
#define vtkMeshlessGridSeriesReader_h

#include "MeshlessParaViewModule.h"

#include <vtkFileSeriesReader.h>

class MESHLESSPARAVIEW_EXPORT vtkMeshlessGridSeriesReader : public vtkFileSeriesReader
{
public:
  static vtkMeshlessGridSeriesReader* New();
  vtkTypeMacro(vtkMeshlessGridSeriesReader, vtkFileSeriesReader);

protected:
  vtkMeshlessGridSeriesReader();

  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};

#endif

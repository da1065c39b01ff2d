/**
 * @class vtkMeshlessGridReader
 * @brief Reads OpenDX, Gaussian cube, ESRI ASCII and SRTM grids, as an image with point data.
 *
 * The image has the file's origin, axes and unit of length. Nodes without data are NaN and blanked.
 * The second port has a cube's atoms, as vertices with AtomicNumber and Charge.
 */
#ifndef vtkMeshlessGridReader_h
#define vtkMeshlessGridReader_h

#include "vtkMeshlessReader.h"

class MESHLESSREADERS_EXPORT vtkMeshlessGridReader : public vtkMeshlessReader
{
public:
  static vtkMeshlessGridReader* New();
  vtkTypeMacro(vtkMeshlessGridReader, vtkMeshlessReader);

protected:
  vtkMeshlessGridReader();

  bool Recognizes(mf_context* context, const char* path) const override;
  int Parse(mf_context* context, const mf_portion& portion, mf_dataset* dataset) const override;
  void Fill(mf_dataset& dataset, vtkDataSet* output) const override;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};

#endif

/**
 * @class vtkMeshlessResampleWithDataset
 * @brief Fits a smooth field to samples, and evaluates it at the points of another data set.
 *
 * The first input holds the samples and the second the destination. The output is the destination,
 * with double coordinates and its own arrays, of which resampled ones replace their namesakes.
 *
 * @sa vtkMeshlessResampleFilter for the output, and vtkMeshlessFieldFilter for failures.
 */
#ifndef vtkMeshlessResampleWithDataset_h
#define vtkMeshlessResampleWithDataset_h

#include "vtkMeshlessResampleFilter.h"

class MESHLESSRESAMPLING_EXPORT vtkMeshlessResampleWithDataset : public vtkMeshlessResampleFilter
{
public:
  static vtkMeshlessResampleWithDataset* New();
  vtkTypeMacro(vtkMeshlessResampleWithDataset, vtkMeshlessResampleFilter);

  void SetDestinationConnection(vtkAlgorithmOutput* destination);
  void SetDestinationData(vtkDataObject* destination);

protected:
  vtkMeshlessResampleWithDataset();

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};

#endif

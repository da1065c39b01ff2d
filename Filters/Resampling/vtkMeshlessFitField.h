/**
 * @class vtkMeshlessFitField
 * @brief Fits one array, and gives the field as a model.
 *
 * A model is polydata that shows the samples and carries the field. The filters that fit a field
 * take one in place of samples, and vtkMeshlessModelWriter saves it. The array is input array 0, by
 * default the active scalars.
 *
 * @sa vtkMeshlessFieldFilter for the fit, and for failures.
 */
#ifndef vtkMeshlessFitField_h
#define vtkMeshlessFitField_h

#include "MeshlessResamplingModule.h"
#include "vtkMeshlessFieldFilter.h"

class MESHLESSRESAMPLING_EXPORT vtkMeshlessFitField : public vtkMeshlessFieldFilter
{
public:
  static vtkMeshlessFitField* New();
  vtkTypeMacro(vtkMeshlessFitField, vtkMeshlessFieldFilter);

protected:
  bool TakesIdsAsCategories() const override { return true; }

  bool KeepsCracks() const override { return true; }

  vtkMeshlessFitField() = default;

  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};

#endif

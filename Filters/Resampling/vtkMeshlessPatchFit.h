/**
 * @class vtkMeshlessPatchFit
 * @brief A spline surface through a noisy patch of a scan: its heights over its regression plane.
 *
 * Port 0 has triangles with `StandardError`, and port 1 the two sheets of the 95% band. Of the
 * field's settings, those of SPLINE_QUASI_INTERPOLANT count. A patch that folds over gets a
 * warning.
 */
#ifndef vtkMeshlessPatchFit_h
#define vtkMeshlessPatchFit_h

#include "MeshlessResamplingModule.h"
#include "vtkMeshlessFieldFilter.h"

struct mf_context;
struct mf_mesh;
struct mf_options;

class MESHLESSRESAMPLING_EXPORT vtkMeshlessPatchFit : public vtkMeshlessFieldFilter
{
public:
  static vtkMeshlessPatchFit* New();
  vtkTypeMacro(vtkMeshlessPatchFit, vtkMeshlessFieldFilter);

protected:
  vtkMeshlessPatchFit();

  bool WantsSpace() override { return true; }
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  /// Makes the fit and the band, and returns the status.
  virtual int FitPoints(mf_context* context, const mf_options* options, vtkIdType count,
    const double* points, mf_mesh** meshes);
};

#endif

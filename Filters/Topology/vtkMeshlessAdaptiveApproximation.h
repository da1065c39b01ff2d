/**
 * @class vtkMeshlessAdaptiveApproximation
 * @brief Replaces an array by a sum of few kernels that keeps its persistent critical points.
 *
 * Port 0 is the input with the array replaced, and its `<name>_Error`. Port 1 is the approximation
 * as a model. A tolerance that is not met gives a warning with the cause. A constant array is an
 * error.
 */
#ifndef vtkMeshlessAdaptiveApproximation_h
#define vtkMeshlessAdaptiveApproximation_h

#include "MeshlessTopologyModule.h"
#include "vtkMeshlessTopologyFilter.h"

class MESHLESSTOPOLOGY_EXPORT vtkMeshlessAdaptiveApproximation : public vtkMeshlessTopologyFilter
{
public:
  static vtkMeshlessAdaptiveApproximation* New();
  vtkTypeMacro(vtkMeshlessAdaptiveApproximation, vtkMeshlessTopologyFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// Critical points above this share of the range are kept. The default, -1, is automatic.
  vtkSetMacro(PersistenceThreshold, double);
  vtkGetMacro(PersistenceThreshold, double);

  /// The largest error, as a share of the range. The default, 0, is 0.001 or else the noise.
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);

  /// 2000 by default, and at most 10,000.
  vtkSetMacro(MaximumNumberOfCenters, int);
  vtkGetMacro(MaximumNumberOfCenters, int);

protected:
  bool IsOnGlobe(const vtkMeshlessOutline&) const override { return false; }

  vtkMeshlessAdaptiveApproximation();

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  bool WantsSpace() override { return true; }
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  double PersistenceThreshold = -1;
  double Tolerance = 0;
  int MaximumNumberOfCenters = 2000;
};

#endif

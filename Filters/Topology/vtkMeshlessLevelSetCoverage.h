/**
 * @class vtkMeshlessLevelSetCoverage
 * @brief How evenly the level sets of an array are spread over a surface or a volume.
 *
 * Port 0 is a table of the share of the cells that levels cross, as the range is halved again and
 * again. Port 1 is a table of the Hausdorff distance between neighbouring level sets. A constant
 * array is an error.
 */
#ifndef vtkMeshlessLevelSetCoverage_h
#define vtkMeshlessLevelSetCoverage_h

#include "MeshlessTopologyModule.h"
#include "vtkMeshlessTopologyFilter.h"

class MESHLESSTOPOLOGY_EXPORT vtkMeshlessLevelSetCoverage : public vtkMeshlessTopologyFilter
{
public:
  static vtkMeshlessLevelSetCoverage* New();
  vtkTypeMacro(vtkMeshlessLevelSetCoverage, vtkMeshlessTopologyFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// Of the range, for the distortion. The default, 0, is the optimal number if that is affordable.
  vtkSetMacro(NumberOfParts, int);
  vtkGetMacro(NumberOfParts, int);

protected:
  vtkMeshlessLevelSetCoverage();

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  bool WantsSpace() override { return true; }
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  int NumberOfParts = 0;
};

#endif

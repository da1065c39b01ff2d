/**
 * @class vtkMeshlessCurveFit
 * @brief A spline through unordered noisy points along an open or closed curve that does not cross
 * itself.
 *
 * Port 0 is a polyline with `StandardError`, and port 1 its 95% band, as a strip in the curve's
 * plane.
 */
#ifndef vtkMeshlessCurveFit_h
#define vtkMeshlessCurveFit_h

#include "vtkMeshlessPatchFit.h"

class MESHLESSRESAMPLING_EXPORT vtkMeshlessCurveFit : public vtkMeshlessPatchFit
{
public:
  static vtkMeshlessCurveFit* New();
  vtkTypeMacro(vtkMeshlessCurveFit, vtkMeshlessPatchFit);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// Makes the curve run from StartPoint to EndPoint or, if those are equal, between the outermost
  /// points. Off by default.
  vtkSetMacro(FixEnds, bool);
  vtkGetMacro(FixEnds, bool);
  vtkBooleanMacro(FixEnds, bool);

  vtkSetVector3Macro(StartPoint, double);
  vtkGetVector3Macro(StartPoint, double);
  vtkSetVector3Macro(EndPoint, double);
  vtkGetVector3Macro(EndPoint, double);

protected:
  vtkMeshlessCurveFit() = default;

  int FitPoints(mf_context* context, const mf_options* options, vtkIdType count,
    const double* points, mf_mesh** meshes) override;

private:
  bool FixEnds = false;
  double StartPoint[3] = { 0, 0, 0 };
  double EndPoint[3] = { 0, 0, 0 };
};

#endif

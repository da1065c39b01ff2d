/**
 * @class vtkMeshlessSurfaceReconstruction
 * @brief Builds a triangle mesh of the surface under a point cloud.
 *
 * The input's normals are used if it has any. Missing, zero or mixed-sign ones are repaired, with a
 * warning. Input array 0, if set, holds confidences from 0 to 1. Small holes are filled and open
 * scans stay open. The output has `Normals`, `ComponentId` and the input's point arrays. A new
 * resolution or hole size does not refit. Input that spans no surface gives one error and an empty
 * output.
 */
#ifndef vtkMeshlessSurfaceReconstruction_h
#define vtkMeshlessSurfaceReconstruction_h

#include "MeshlessContouringModule.h"
#include "vtkMeshlessFilter.h"

#include <memory>

class vtkMeshlessSamples;

class MESHLESSCONTOURING_EXPORT vtkMeshlessSurfaceReconstruction : public vtkMeshlessFilter
{
public:
  static vtkMeshlessSurfaceReconstruction* New();
  vtkTypeMacro(vtkMeshlessSurfaceReconstruction, vtkMeshlessFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Methods
  {
    ADAPTIVE_RBF,
    MOVING_LEAST_SQUARES,
    LOCAL_RBF
  };

  /// One of Methods. The default is ADAPTIVE_RBF.
  vtkSetMacro(Method, int);
  vtkGetMacro(Method, int);

  /// Cells along the longest side, up to 2048. The default, 0, follows the spacing.
  vtkSetMacro(Resolution, int);
  vtkGetMacro(Resolution, int);

  /// The radius of the largest hole that is filled, in sample spacings.
  vtkSetMacro(HoleSize, double);
  vtkGetMacro(HoleSize, double);

  /// T_SA of the adaptive method. More gives larger supports and a smoother surface.
  vtkSetMacro(Sparsity, double);
  vtkGetMacro(Sparsity, double);

  /// Its sigma_min, as a share of the diagonal. The default, 0, follows the spacing and the noise.
  vtkSetMacro(MinimumSupport, double);
  vtkGetMacro(MinimumSupport, double);

  /// Whether it adds the ridge-regressed detail. On by default.
  vtkSetMacro(Detail, bool);
  vtkGetMacro(Detail, bool);
  vtkBooleanMacro(Detail, bool);

protected:
  vtkMeshlessSurfaceReconstruction() = default;

  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  struct Fitted;
  const Fitted& Fit(vtkMeshlessCall& call, vtkDataObject* input, const vtkMeshlessSamples& samples);

  int Method = ADAPTIVE_RBF;
  int Resolution = 0;
  double HoleSize = 3;
  double Sparsity = 2e-6;
  double MinimumSupport = 0;
  bool Detail = true;
  std::shared_ptr<Fitted> Cached;
};

#endif

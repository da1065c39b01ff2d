/**
 * @class vtkMeshlessSurfaceReconstruction
 * @brief Builds a triangle mesh of the surface under a point cloud.
 *
 * The input's normals are used if it has any. Missing, zero or mixed-sign ones are repaired, with a
 * warning. Input array 0, if set, holds confidences from 0 to 1. Small holes are filled and open
 * scans stay open. The output has `Normals`, `ComponentId` and the input's point arrays. A new
 * resolution or hole size does not refit. Input that spans no surface gives one error and an empty
 * output. Points along an outline in a plane give polylines, and those in a volume its free
 * surface.
 *
 * With ComputeModel, output 1 has the adaptive method's centres with their `Radius`, output 2 the
 * samples with `SignedDistance` and `IsOutlier`, and output 3 an image of `SignedDistance`.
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

  /// An mf_domain_kind. The default, automatic, tells a surface from an outline in a plane and from
  /// points that fill a volume.
  vtkSetMacro(Domain, int);
  vtkGetMacro(Domain, int);

  /// Whether points that lie on no surface are left out, with a warning. On by default.
  vtkSetMacro(RemoveOutliers, bool);
  vtkGetMacro(RemoveOutliers, bool);
  vtkBooleanMacro(RemoveOutliers, bool);

  /// Fills the outputs 1 to 3. Off by default.
  vtkSetMacro(ComputeModel, bool);
  vtkGetMacro(ComputeModel, bool);
  vtkBooleanMacro(ComputeModel, bool);

  /// The nodes of output 3. An axis with one has it in the middle.
  vtkSetVector3Macro(SamplingDimensions, int);
  vtkGetVector3Macro(SamplingDimensions, int);

  /// How far that reaches past the surface, as a share of its diagonal.
  vtkSetMacro(SamplingMargin, double);
  vtkGetMacro(SamplingMargin, double);

protected:
  vtkMeshlessSurfaceReconstruction();

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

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
  int Domain = 0;
  bool RemoveOutliers = true;
  bool ComputeModel = false;
  int SamplingDimensions[3] = { 100, 100, 100 };
  double SamplingMargin = 0.1;
  std::shared_ptr<Fitted> Cached;
};

#endif

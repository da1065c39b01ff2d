/**
 * @class vtkMeshlessContour
 * @brief Iso-surfaces and iso-curves that lie on a smooth field fitted to the samples.
 *
 * The array is input array 0, by default the active scalars. A volume gives triangles with
 * `Normals`. A plane, a surface mesh or a point-sampled surface gives ordered polylines. Each point
 * has its iso-value under the array's name, and a `ComponentId`. New iso-values, resolutions and
 * tolerances do not refit. A level that is not met, or a constant field, gives an empty output.
 *
 * @sa vtkMeshlessFieldFilter for the fit, and for failures.
 */
#ifndef vtkMeshlessContour_h
#define vtkMeshlessContour_h

#include "MeshlessContouringModule.h"
#include "vtkMeshlessFieldFilter.h"

struct mf_domain;

class MESHLESSCONTOURING_EXPORT vtkMeshlessContour : public vtkMeshlessFieldFilter
{
public:
  static vtkMeshlessContour* New();
  vtkTypeMacro(vtkMeshlessContour, vtkMeshlessFieldFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Domains
  {
    AUTOMATIC_DOMAIN,
    SURFACE,
    VOLUME
  };

  /// The iso-values. With none, the middle of the array's range is taken.
  void SetNumberOfContours(int count);
  void SetValue(int index, double value);

  /// The component of an array that has several.
  vtkSetMacro(Component, int);
  vtkGetMacro(Component, int);

  /// One of Domains. The default looks at the cells or, without any, at the samples' local
  /// dimension.
  vtkSetMacro(Domain, int);
  vtkGetMacro(Domain, int);

  /// Cells along the longest side of a volume or a plane. The default, 0, follows the samples.
  vtkSetMacro(Resolution, int);
  vtkGetMacro(Resolution, int);

  /// How far a polyline may be from its curve, as a share of the domain's diagonal.
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);

  /// Also draws where no sample is near. Off by default.
  vtkSetMacro(Extrapolate, bool);
  vtkGetMacro(Extrapolate, bool);
  vtkBooleanMacro(Extrapolate, bool);

protected:
  vtkMeshlessContour() = default;

  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  const mf_domain* GetDomainOf(
    vtkMeshlessCall& call, vtkDataObject* input, const vtkMeshlessFit& fit);

  std::vector<double> Values;
  int Component = 0;
  int Domain = AUTOMATIC_DOMAIN;
  int Resolution = 0;
  double Tolerance = 1e-4;
  bool Extrapolate = false;

  std::shared_ptr<mf_domain> CachedDomain;
  std::pair<vtkMTimeType, int> CachedFor;
};

#endif

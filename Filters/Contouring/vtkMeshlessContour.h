/**
 * @class vtkMeshlessContour
 * @brief Iso-surfaces and iso-curves that lie on a smooth field fitted to the samples.
 *
 * A volume gives triangles with
 * `Normals`. A plane, a surface mesh or a point-sampled surface gives ordered polylines. Each point
 * has its iso-value under the array's name, and a `ComponentId`. New iso-values, resolutions and
 * tolerances do not refit. A level that is not met, or a constant field, gives an empty output.
 * A surface on the optional second input takes the place of the samples' own domain.
 *
 * Under MPI each rank draws a part of an iso-surface, from the samples near it. Curves, and the
 * fits that ranks cannot share, are made on rank 0.
 *
 * @sa vtkMeshlessFieldFilter for the fit, and for failures.
 */
#ifndef vtkMeshlessContour_h
#define vtkMeshlessContour_h

#include "MeshlessContouringModule.h"
#include "vtkMeshlessDomainFilter.h"

struct mf_domain;

class MESHLESSCONTOURING_EXPORT vtkMeshlessContour : public vtkMeshlessDomainFilter
{
public:
  static vtkMeshlessContour* New();
  vtkTypeMacro(vtkMeshlessContour, vtkMeshlessDomainFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The iso-values. With none, the middle of the array's range is taken, or for terrain round
  /// levels.
  void SetNumberOfContours(int count);
  void SetValue(int index, double value);

  /// If positive, about so many round levels take the place of the iso-values. They are symmetric
  /// for a signed array, and logarithmic for one over many decades. The default is 0.
  vtkSetMacro(NumberOfLevels, int);
  vtkGetMacro(NumberOfLevels, int);

  /// Other arrays of the input, whose fields are evaluated on the contour.
  void AddArray(const char* name) { this->AppendName(this->Arrays, name); }
  void ClearArrays() { this->Clear(this->Arrays); }

  /// How far a polyline may be from its curve, as a share of the domain's diagonal.
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);

protected:
  vtkMeshlessContour();

  bool TakesPieces() const override { return true; }
  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  /// False if the samples span no volume, or the ranks cannot share their fit.
  bool DrawTogether(vtkMeshlessCall& call, const vtkMeshlessOutline& input, vtkPolyData* output);
  const mf_domain* GetDomainOf(
    vtkMeshlessCall& call, vtkDataObject* input, vtkDataObject* mesh, const vtkMeshlessFit& fit);
  void Draw(
    vtkMeshlessCall& call, const vtkMeshlessFit& fit, const mf_domain* domain, vtkPolyData* output);

  std::vector<double> ChooseLevels(vtkMeshlessCall& call, const vtkMeshlessFit& fit);
  void Carry(vtkMeshlessCall& call, vtkDataObject* input, vtkPolyData* output);

  std::vector<double> Values;
  int NumberOfLevels = 0;
  std::vector<std::string> Arrays;
  double Tolerance = 1e-4;

  std::shared_ptr<mf_domain> CachedDomain;
  std::tuple<vtkMTimeType, vtkMTimeType, int> CachedFor;
};

#endif

/**
 * @class vtkMeshlessFieldFilter
 * @brief The base of the filters that fit a smooth field to the samples on their first input.
 *
 * The input is any data set, or a composite of them, which is fitted as one set of samples. A
 * model brings its own field, and the settings here do not apply to it. The
 * fit is kept until the input or one of the settings here changes, and its first stage for as long
 * as only the values do. What was chosen automatically
 * is reported in the output's field data.
 *
 * Empty input, a missing array, an impossible setting or a request beyond the machine's memory
 * gives one error and an empty output. So does an abort, without the error.
 */
#ifndef vtkMeshlessFieldFilter_h
#define vtkMeshlessFieldFilter_h

#include "vtkMeshlessFilter.h"

#include <memory>
#include <string>
#include <vector>

class vtkMeshlessFit;
class vtkMeshlessOptions;
struct vtkMeshlessOutline;
struct vtkMeshlessRegion;

class MESHLESSCORE_EXPORT vtkMeshlessFieldFilter : public vtkMeshlessFilter
{
public:
  vtkAbstractTypeMacro(vtkMeshlessFieldFilter, vtkMeshlessFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Methods
  {
    BLENDED_RBF,
    LOCAL_RBF,
    LOCAL_LEAST_SQUARES,
    GLOBAL_RBF,
    MOVING_LEAST_SQUARES,
    WEIGHTED_AVERAGE,
    SPLINE_QUASI_INTERPOLANT
  };

  enum Smoothings
  {
    SMOOTHING_OFF,
    SMOOTHING_AUTOMATIC,
    SMOOTHING_MANUAL
  };

  enum Anisotropies
  {
    ANISOTROPY_AUTOMATIC,
    ANISOTROPY_OFF
  };

  enum Bounds
  {
    BOUNDS_AUTOMATIC,
    BOUNDS_NONE,
    BOUNDS_SAMPLE_RANGE,
    BOUNDS_MANUAL
  };

  enum Scales
  {
    SCALE_AUTOMATIC,
    SCALE_LINEAR,
    SCALE_LOGARITHMIC
  };

  enum CoordinateSystems
  {
    COORDINATES_AUTOMATIC,
    CARTESIAN,
    LONGITUDE_LATITUDE
  };

  enum HeightFields
  {
    HEIGHT_FIELD_AUTOMATIC,
    HEIGHT_FIELD_OFF,
    HEIGHT_FIELD_ON
  };

  enum Windows
  {
    WINDOW_AUTOMATIC,
    WINDOW_NEAREST,
    WINDOW_CHARACTERISTIC,
    WINDOW_GAUSSIAN,
    WINDOW_EXPONENTIAL,
    WINDOW_INVERSE_DISTANCE,
    WINDOW_SHEPARD
  };

  enum OutlierFilters
  {
    FILTER_AUTOMATIC,
    FILTER_OFF,
    FILTER_ON
  };

  enum Kernels
  {
    AUTOMATIC,
    LINEAR,
    THIN_PLATE,
    CUBIC,
    QUINTIC,
    GAUSSIAN,
    MULTIQUADRIC,
    INVERSE_MULTIQUADRIC,
    WENDLAND,
    EXPONENTIAL,
    MATERN
  };

  /// One of Methods. The default is BLENDED_RBF.
  vtkSetMacro(Method, int);
  vtkGetMacro(Method, int);

  /// One of Kernels. The default is AUTOMATIC, which chooses by the error at samples left out.
  vtkSetMacro(Kernel, int);
  vtkGetMacro(Kernel, int);

  /// The default, -1, is automatic.
  vtkSetMacro(PolynomialDegree, int);
  vtkGetMacro(PolynomialDegree, int);

  /// The samples in each local system, up to 1000. The default, 0, is automatic.
  vtkSetMacro(Neighbors, int);
  vtkGetMacro(Neighbors, int);

  /// If positive, all but the blended and global RBFs take the samples within this distance instead
  /// of the nearest.
  vtkSetMacro(Radius, double);
  vtkGetMacro(Radius, double);

  /// The width of a kernel that has one, in local sample spacings. The default, 0, is automatic.
  vtkSetMacro(ShapeParameter, double);
  vtkGetMacro(ShapeParameter, double);

  /// Coordinates are multiplied by these before distances are taken.
  vtkSetVector3Macro(AxisScales, double);
  vtkGetVector3Macro(AxisScales, double);

  /// Turns those axes: in degrees, as an actor's orientation.
  vtkSetVector3Macro(AxisRotation, double);
  vtkGetVector3Macro(AxisRotation, double);

  /// One of Anisotropies. By default BLENDED_RBF with the AUTOMATIC kernel chooses a metric for
  /// each array, unless AxisScales are given or estimated.
  vtkSetMacro(Anisotropy, int);
  vtkGetMacro(Anisotropy, int);

  /// Faces and solid cells, where there are any, are the domain and say which samples are
  /// neighbours. On by default; off treats the points as bare.
  vtkSetMacro(UseCells, bool);
  vtkGetMacro(UseCells, bool);
  vtkBooleanMacro(UseCells, bool);

  /// Replaces AxisScales by those that best predict the first array. Off by default.
  vtkSetMacro(EstimateAxisScales, bool);
  vtkGetMacro(EstimateAxisScales, bool);
  vtkBooleanMacro(EstimateAxisScales, bool);

  /// Fits over the plane that best fits the samples. Off by default.
  vtkSetMacro(UseRegressionPlane, bool);
  vtkGetMacro(UseRegressionPlane, bool);
  vtkBooleanMacro(UseRegressionPlane, bool);

  /// One of Smoothings, for the RBFs that interpolate. The default is SMOOTHING_OFF.
  vtkSetMacro(Smoothing, int);
  vtkGetMacro(Smoothing, int);

  /// For SMOOTHING_MANUAL, in sample spacings.
  vtkSetMacro(SmoothingLength, double);
  vtkGetMacro(SmoothingLength, double);

  /// The name of an array of weights, in proportion to 1 / variance; "" for none.
  vtkSetStdStringFromCharMacro(SampleWeights);
  vtkGetCharFromStdStringMacro(SampleWeights);

  /// One of Windows, for WEIGHTED_AVERAGE and SPLINE_QUASI_INTERPOLANT.
  vtkSetMacro(WindowWeights, int);
  vtkGetMacro(WindowWeights, int);

  /// Along each axis. The default, 0, is automatic.
  vtkSetVector3Macro(NumberOfSplines, int);
  vtkGetVector3Macro(NumberOfSplines, int);

  /// A spline's inner knots along an axis, in ascending order. With none they are even.
  void AddXKnot(double position) { this->Append(this->Knots[0], position); }
  void ClearXKnots() { this->Clear(this->Knots[0]); }
  void AddYKnot(double position) { this->Append(this->Knots[1], position); }
  void ClearYKnots() { this->Clear(this->Knots[1]); }
  void AddZKnot(double position) { this->Append(this->Knots[2], position); }
  void ClearZKnots() { this->Clear(this->Knots[2]); }

  /// One of OutlierFilters, for a spline.
  vtkSetMacro(OutlierFilter, int);
  vtkGetMacro(OutlierFilter, int);

  /// The samples' standard deviation, for a spline's standard error. The default, 0, estimates it.
  vtkSetMacro(NoiseLevel, double);
  vtkGetMacro(NoiseLevel, double);

  /// A point is valid within this distance of a sample. With the default, 0, it is valid in the
  /// samples' footprint.
  vtkSetMacro(ValidDistance, double);
  vtkGetMacro(ValidDistance, double);

  /// One of Bounds. By default BLENDED_RBF with the AUTOMATIC kernel is not negative if no sample
  /// is.
  vtkSetMacro(ValueBounds, int);
  vtkGetMacro(ValueBounds, int);

  /// For BOUNDS_MANUAL.
  vtkSetVector2Macro(ManualBounds, double);
  vtkGetVector2Macro(ManualBounds, double);

  /// One of Scales. By default BLENDED_RBF with the AUTOMATIC kernel fits the logarithm of an array
  /// over many decades, if that predicts it better.
  vtkSetMacro(ValueScale, int);
  vtkGetMacro(ValueScale, int);

  /// One of CoordinateSystems. By default it is as the input's field data marks it.
  vtkSetMacro(CoordinateSystem, int);
  vtkGetMacro(CoordinateSystem, int);

  /// One of HeightFields: whether z is a value over x and y, in the array Elevation unless another
  /// holds it. By default it is for terrain whose height is fitted.
  vtkSetMacro(HeightField, int);
  vtkGetMacro(HeightField, int);

  /// These give only values that occur.
  void AddCategoryArray(const char* name) { this->AppendName(this->CategoryArrays, name); }
  void ClearCategoryArrays() { this->Clear(this->CategoryArrays); }

  /// These are directions in degrees.
  void AddAngleArray(const char* name) { this->AppendName(this->AngleArrays, name); }
  void ClearAngleArrays() { this->Clear(this->AngleArrays); }

protected:
  vtkMeshlessFieldFilter();
  ~vtkMeshlessFieldFilter() override;

  /// The fit of the named arrays, or of all if none is named: at the points and the cells, or only
  /// at one of vtkDataObject::POINT and CELL. Fills up to `progress` of the bar. With a team it
  /// holds in the region, and each rank gathers all samples unless they can be shared.
  const vtkMeshlessFit& Fit(vtkMeshlessCall& call, const vtkMeshlessOutline& input,
    const std::vector<std::string>& arrays, const vtkMeshlessRegion& region, double progress,
    int association = -1);

  /// The fit of the array that ChooseScalars gives, in one process.
  const vtkMeshlessFit& FitScalars(vtkMeshlessCall& call, vtkDataObject* input, double progress);

  /// A second fit, of arrays that are only carried along, in one process. Ids are categories there.
  const vtkMeshlessFit& FitCarried(
    vtkMeshlessCall& call, vtkDataObject* input, const std::vector<std::string>& arrays);

  /// Lays a height field flat.
  vtkSmartPointer<vtkDataObject> Prepare(vtkMeshlessCall& call, vtkDataObject* input) override;
  /// Reports a height field, and lifts points that have its array to their height.
  void Finish(vtkDataObject* output, int port) override;
  /// Of the last input that was prepared.
  bool IsHeightField() const { return !this->HeightArray.empty(); }
  /// True if the settings ask for three dimensions, so that no height field is assumed.
  virtual bool WantsSpace() { return false; }
  /// The array that is to be fitted above all, or "" for the input's leading one.
  virtual std::string GetMainArrayName() { return this->GetChosenArrayName(); }
  /// False if the output's points are not the filter's own.
  virtual bool LiftsOutput() const { return true; }

  /// True if cells of this dimension are the domain of the fit.
  virtual bool FollowsCells(int dimension) const;

  /// True if strings and ids are categories without being named.
  virtual bool TakesIdsAsCategories() const { return false; }
  /// True if the array is named as a category or an angle.
  bool HasOwnKind(const std::string& array) const;
  virtual bool IsOnGlobe(const vtkMeshlessOutline& input) const;
  /// True if the result needs all samples on each rank, whatever the field.
  virtual bool NeedsAllSamples() const { return false; }
  /// True if the automatic kernel must have continuous second derivatives.
  virtual bool NeedsHessian() const { return false; }
  /// Passes over null and empty names.
  void AppendName(std::vector<std::string>& names, const char* name);

  /// True if the ranks can fit their pieces without any having all samples.
  bool CanShare(const vtkMeshlessOutline& input) const;

  /// The properties above, to tell whether they have changed, and for libmeshless.
  std::vector<double> GetFieldSettings() const;
  vtkMeshlessOptions CreateFieldOptions() const;
  /// With the coordinate system of this input.
  vtkMeshlessOptions CreateFieldOptions(const vtkMeshlessOutline& input) const;
  bool EstimatesScales() const { return this->EstimateAxisScales; }

private:
  int Method = BLENDED_RBF;
  int Kernel = AUTOMATIC;
  int PolynomialDegree = -1;
  int Neighbors = 0;
  double Radius = 0;
  double ShapeParameter = 0;
  double AxisScales[3] = { 1, 1, 1 };
  double AxisRotation[3] = { 0, 0, 0 };
  int Anisotropy = ANISOTROPY_AUTOMATIC;
  bool UseCells = true;
  bool EstimateAxisScales = false;
  bool UseRegressionPlane = false;
  int Smoothing = SMOOTHING_OFF;
  double SmoothingLength = 1;
  std::string SampleWeights;
  int WindowWeights = WINDOW_AUTOMATIC;
  int NumberOfSplines[3] = { 0, 0, 0 };
  std::vector<double> Knots[3];
  int OutlierFilter = FILTER_AUTOMATIC;
  double NoiseLevel = 0;
  double ValidDistance = 0;
  int ValueBounds = BOUNDS_AUTOMATIC;
  double ManualBounds[2] = { 0, 1 };
  int ValueScale = SCALE_AUTOMATIC;
  int CoordinateSystem = COORDINATES_AUTOMATIC;
  int HeightField = HEIGHT_FIELD_AUTOMATIC;
  std::vector<std::string> CategoryArrays, AngleArrays;

  std::string HeightArray;
  bool TakesGround = false;

  struct Cache;
  const vtkMeshlessFit& FitInto(Cache& cache, vtkMeshlessCall& call,
    const vtkMeshlessOutline& input, const std::vector<std::string>& arrays,
    const vtkMeshlessRegion& region, double progress, int association);

  std::unique_ptr<Cache> Caches[2]; // without a team and with one
  std::unique_ptr<Cache> Carried;
};

#endif

/**
 * @class vtkMeshlessResampleFilter
 * @brief The base of the filters that write a fitted field to the points of their output.
 *
 * Each fitted array comes out as doubles under its own name, with `<name>_Gradient` and
 * `<name>_Hessian` on request. `vtkValidPointMask` is 0 where no sample is near; the values there
 * are still the field's. An array whose missing values make it differ in that also gets
 * `<name>_ValidPointMask`.
 *
 * Under MPI each rank fills its piece of the output, and holds only the samples near that. With
 * Global RBF, splines, EstimateAxisScales or a model, each holds all.
 */
#ifndef vtkMeshlessResampleFilter_h
#define vtkMeshlessResampleFilter_h

#include "MeshlessResamplingModule.h"
#include "vtkMeshlessFieldFilter.h"

#include <array>

class vtkDataSet;

class MESHLESSRESAMPLING_EXPORT vtkMeshlessResampleFilter : public vtkMeshlessFieldFilter
{
public:
  vtkAbstractTypeMacro(vtkMeshlessResampleFilter, vtkMeshlessFieldFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The point or cell arrays to resample. With none, which is the default, all numeric ones are.
  void AddArray(const char* name);
  void ClearArrays();

  vtkSetMacro(ComputeGradient, bool);
  vtkGetMacro(ComputeGradient, bool);
  vtkBooleanMacro(ComputeGradient, bool);

  vtkSetMacro(ComputeHessian, bool);
  vtkGetMacro(ComputeHessian, bool);
  vtkBooleanMacro(ComputeHessian, bool);

  /// With SPLINE_QUASI_INTERPOLANT, adds `<name>_StandardError`. On by default.
  vtkSetMacro(ComputeStandardError, bool);
  vtkGetMacro(ComputeStandardError, bool);
  vtkBooleanMacro(ComputeStandardError, bool);

  /// Adds the standard deviation of the error in predicting a new measurement, for the RBF methods.
  /// Off by default.
  vtkSetMacro(ComputeUncertainty, bool);
  vtkGetMacro(ComputeUncertainty, bool);
  vtkBooleanMacro(ComputeUncertainty, bool);

  /// With the two local methods, adds `<name>_Stability`: by how much the value can change if each
  /// sample changes by up to 1. Off by default.
  vtkSetMacro(ComputeStability, bool);
  vtkGetMacro(ComputeStability, bool);
  vtkBooleanMacro(ComputeStability, bool);

  /// Hides the points that are not valid, and the cells that use them. Off by default.
  vtkSetMacro(MarkBlankPointsAndCells, bool);
  vtkGetMacro(MarkBlankPointsAndCells, bool);
  vtkBooleanMacro(MarkBlankPointsAndCells, bool);

protected:
  bool TakesIdsAsCategories() const override { return true; }
  bool NeedsAllSamples() const override
  {
    return this->ComputeUncertainty || this->ComputeStability;
  }
  /// Of an image, those along which the values are smoothed to its step.
  virtual std::array<int, 3> GetSmoothedAxes() { return {}; }

  vtkMeshlessResampleFilter() = default;

  bool TakesPieces() const override { return true; }
  bool GivesPieces() override { return true; }
  std::string GetMainArrayName() override;
  bool LiftsOutput() const override { return false; }

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  const std::vector<std::string>& GetArrayNames() const { return this->Arrays; }

  /// Fits the input, and adds the arrays and the report to an output that has its points.
  virtual void Resample(vtkMeshlessCall& call, vtkDataObject* input, vtkDataObject* output);

  /// The information and data passes for an output that is a copy of the second input.
  static int AnnounceDestination(vtkInformationVector** inputs, vtkInformationVector* outputs);
  int FillDestination(vtkInformationVector** inputs, vtkInformationVector* outputs);

private:
  std::vector<std::string> Arrays;
  bool ComputeGradient = false;
  bool ComputeHessian = false;
  bool ComputeStandardError = true;
  bool ComputeUncertainty = false;
  bool ComputeStability = false;
  bool MarkBlankPointsAndCells = false;
};

#endif

/**
 * @class vtkMeshlessResampleToImage
 * @brief Fits a smooth field to samples, and evaluates it on a regular grid.
 *
 * An axis along which the bounds have no extent gets one node. The pipeline needs an image's size
 * before it runs, so when the size depends on the samples the input is updated during the
 * information pass, and the size then holds for all time steps.
 *
 * @sa vtkMeshlessResampleFilter for the output, and vtkMeshlessFieldFilter for failures.
 */
#ifndef vtkMeshlessResampleToImage_h
#define vtkMeshlessResampleToImage_h

#include "vtkMeshlessResampleFilter.h"

class vtkImageData;
struct mf_grid;

class MESHLESSRESAMPLING_EXPORT vtkMeshlessResampleToImage : public vtkMeshlessResampleFilter
{
public:
  static vtkMeshlessResampleToImage* New();
  vtkTypeMacro(vtkMeshlessResampleToImage, vtkMeshlessResampleFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The nodes along each axis. The default, 0, gives cells finer than the samples, and near to
  /// cubes in the field's metric.
  vtkSetVector3Macro(SamplingDimensions, int);
  vtkGetVector3Macro(SamplingDimensions, int);

  /// On by default. Off, the image covers SamplingBounds.
  vtkSetMacro(UseInputBounds, bool);
  vtkGetMacro(UseInputBounds, bool);
  vtkBooleanMacro(UseInputBounds, bool);

  vtkSetVector6Macro(SamplingBounds, double);
  vtkGetVector6Macro(SamplingBounds, double);

  /// Smooths the field to the image's step, where that is longer than the samples' spacing. Off by
  /// default.
  vtkSetMacro(Antialias, bool);
  vtkGetMacro(Antialias, bool);
  vtkBooleanMacro(Antialias, bool);

  vtkImageData* GetOutput();

protected:
  vtkMeshlessResampleToImage() = default;

  bool NeedsAllSamples() const override
  {
    return this->Antialias || this->Superclass::NeedsAllSamples();
  }
  std::array<int, 3> GetSmoothedAxes() override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  bool WantsSpace() override;
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  bool NeedsSamplesForGrid() const;
  mf_grid ChooseGrid(vtkMeshlessCall& call, vtkMeshlessTeam* team, vtkDataObject* input,
    const int dimensions[3]) const;

  int SamplingDimensions[3] = { 0, 0, 0 };
  bool UseInputBounds = true;
  double SamplingBounds[6] = { 0, 1, 0, 1, 0, 1 };
  bool Antialias = false;
  bool InputHasFailed = false;
};

#endif

/**
 * @class vtkMeshlessSpectralExtension
 * @brief Extends a function on a surface, or its eigenfunctions, into the space around it.
 *
 * The array is input array 0, by default the active scalars. The output is an image or, with a
 * second input, that data set. It has the array under its own name, its derivatives on request, and
 * `Inside` if the surface is closed. It is linear in the array. The eigenpairs are kept until the
 * surface's points or cells change.
 *
 * @sa vtkMeshlessLaplacianFilter for the surface, and vtkMeshlessResampleToImage for the image.
 */
#ifndef vtkMeshlessSpectralExtension_h
#define vtkMeshlessSpectralExtension_h

#include "MeshlessSpectralModule.h"
#include "vtkMeshlessResampleToImage.h"

class MESHLESSSPECTRAL_EXPORT vtkMeshlessSpectralExtension : public vtkMeshlessResampleToImage
{
public:
  static vtkMeshlessSpectralExtension* New();
  vtkTypeMacro(vtkMeshlessSpectralExtension, vtkMeshlessResampleToImage);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Extensions
  {
    LOCAL,
    HARMONIC
  };

  /// LOCAL, the default, interpolates with the field's settings; an automatic kernel is LINEAR.
  vtkSetMacro(Extension, int);
  vtkGetMacro(Extension, int);

  /// The array is first projected onto so many. The default, 0, leaves it as it is.
  vtkSetMacro(NumberOfEigenfunctions, int);
  vtkGetMacro(NumberOfEigenfunctions, int);

  /// Extends those eigenfunctions, or 10 of them, instead of an array. So does a surface without
  /// one.
  vtkSetMacro(ExtendEigenfunctions, bool);
  vtkGetMacro(ExtendEigenfunctions, bool);
  vtkBooleanMacro(ExtendEigenfunctions, bool);

  /// The one of them that becomes the active scalars. The default is 1.
  vtkSetMacro(EigenfunctionNumber, int);
  vtkGetMacro(EigenfunctionNumber, int);

  /// Blanks the output outside a closed surface, and gives iso-surfaces that end at that surface on
  /// port 1, and the surface itself on port 2. Off by default, and those ports are then empty.
  vtkSetMacro(InsideOnly, bool);
  vtkGetMacro(InsideOnly, bool);
  vtkBooleanMacro(InsideOnly, bool);

  /// About so many round levels, for InsideOnly. The default is 9.
  vtkSetMacro(NumberOfLevels, int);
  vtkGetMacro(NumberOfLevels, int);

  /// For HARMONIC: the cells along the longest side of its own grid. The default, 0, is automatic.
  vtkSetMacro(HarmonicResolution, int);
  vtkGetMacro(HarmonicResolution, int);

  /// As for vtkMeshlessLaplacianFilter.
  vtkSetMacro(Laplacian, int);
  vtkGetMacro(Laplacian, int);
  vtkSetMacro(MassMatrix, int);
  vtkGetMacro(MassMatrix, int);

protected:
  vtkMeshlessSpectralExtension();
  ~vtkMeshlessSpectralExtension() override;

  bool TakesPieces() const override { return false; }
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  bool WantsSpace() override { return true; }
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  void Resample(vtkMeshlessCall& call, vtkDataObject* input, vtkDataObject* output) override;

private:
  void Extend(vtkMeshlessCall& call, vtkDataObject* input);
  void KeepInside(vtkMeshlessCall& call, vtkDataObject* output);

  int Extension = LOCAL;
  int NumberOfEigenfunctions = 0;
  bool ExtendEigenfunctions = false;
  int EigenfunctionNumber = 1;
  bool InsideOnly = false;
  int NumberOfLevels = 9;
  int HarmonicResolution = 0;
  int Laplacian = 0;
  int MassMatrix = 0;

  struct Extended;
  std::unique_ptr<Extended> Last;
};

#endif

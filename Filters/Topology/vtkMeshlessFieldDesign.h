/**
 * @class vtkMeshlessFieldDesign
 * @brief A smooth function on a mesh, with maxima, minima and saddles at chosen points.
 *
 * They are given by id, or as selections on the optional inputs 1, 2 and 3, or else are those of a
 * template array. Port 0 is the surface with `DesignedField`. Port 1 has all its critical points,
 * with `IsRequested`. Picks that are missing, out of range, adjacent or contradictory are an error.
 */
#ifndef vtkMeshlessFieldDesign_h
#define vtkMeshlessFieldDesign_h

#include "MeshlessTopologyModule.h"
#include "vtkMeshlessFilter.h"

#include <vector>

struct mf_pick;

class MESHLESSTOPOLOGY_EXPORT vtkMeshlessFieldDesign : public vtkMeshlessFilter
{
public:
  static vtkMeshlessFieldDesign* New();
  vtkTypeMacro(vtkMeshlessFieldDesign, vtkMeshlessFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Methods
  {
    HARMONIC,
    BIHARMONIC,
    LEAST_SQUARES,
    GAUSSIAN,
    CUBIC,
    HARMONIC_KERNEL
  };

  /// One of Methods. The default is HARMONIC.
  vtkSetMacro(Method, int);
  vtkGetMacro(Method, int);

  /// Point ids.
  void AddMaximum(vtkIdType id) { this->Append(this->Picks[0], id); }
  void ClearMaxima() { this->Clear(this->Picks[0]); }
  void AddMinimum(vtkIdType id) { this->Append(this->Picks[1], id); }
  void ClearMinima() { this->Clear(this->Picks[1]); }
  void AddSaddle(vtkIdType id) { this->Append(this->Picks[2], id); }
  void ClearSaddles() { this->Clear(this->Picks[2]); }

  /// For the saddles in turn. The last one holds for the rest, and with none it is 1.
  void AddSaddleMultiplicity(int count) { this->Append(this->SaddleMultiplicities, count); }
  void ClearSaddleMultiplicities() { this->Clear(this->SaddleMultiplicities); }

  /// The name of a point array, whose critical points are taken if none is picked.
  vtkSetStdStringFromCharMacro(Template);
  vtkGetCharFromStdStringMacro(Template);

  /// Of the template.
  vtkSetMacro(Component, int);
  vtkGetMacro(Component, int);

  /// For the template, as a share of its range. The default, -1, is automatic.
  vtkSetMacro(PersistenceThreshold, double);
  vtkGetMacro(PersistenceThreshold, double);

  /// The weight of the constraints in LEAST_SQUARES. The default, 0, follows the L-curve.
  vtkSetMacro(Epsilon, double);
  vtkGetMacro(Epsilon, double);

  /// Leaves no more critical points than Euler's formula forces, where the mesh has room. On by
  /// default.
  vtkSetMacro(RemoveExtraPoints, bool);
  vtkGetMacro(RemoveExtraPoints, bool);
  vtkBooleanMacro(RemoveExtraPoints, bool);

protected:
  vtkMeshlessFieldDesign();

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  std::vector<mf_pick> ListPicks(vtkInformationVector** inputs) const;

  int Method = HARMONIC;
  std::vector<int64_t> Picks[3];
  std::vector<int> SaddleMultiplicities;
  std::string Template;
  int Component = 0;
  double PersistenceThreshold = -1;
  double Epsilon = 0;
  bool RemoveExtraPoints = true;
};

#endif

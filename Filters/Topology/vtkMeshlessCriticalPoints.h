/**
 * @class vtkMeshlessCriticalPoints
 * @brief Minima, saddles and maxima between the samples, ranked by persistence.
 *
 * Port 0 has the points, with `CriticalType` in the codes of the Topology ToolKit, `Persistence`,
 * `IsOnBoundary` and the value. Port 1 is the persistence diagram, and port 2 has the separatrices.
 * Port 3 has the samples with their `Probability`, if that is asked for. A new threshold recomputes
 * neither the fit nor the pairs. A constant array gives empty outputs.
 *
 * @sa vtkMeshlessFieldFilter for the fit, and for failures.
 */
#ifndef vtkMeshlessCriticalPoints_h
#define vtkMeshlessCriticalPoints_h

#include "MeshlessTopologyModule.h"
#include "vtkMeshlessTopologyFilter.h"

class MESHLESSTOPOLOGY_EXPORT vtkMeshlessCriticalPoints : public vtkMeshlessTopologyFilter
{
public:
  static vtkMeshlessCriticalPoints* New();
  vtkTypeMacro(vtkMeshlessCriticalPoints, vtkMeshlessTopologyFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Modes
  {
    SMOOTH,
    PIECEWISE_LINEAR
  };

  /// SMOOTH, the default, moves the critical vertices to where the field is stationary.
  vtkSetMacro(Mode, int);
  vtkGetMacro(Mode, int);

  /// Pairs up to this share of the range are removed. The default, -1, is automatic.
  vtkSetMacro(PersistenceThreshold, double);
  vtkGetMacro(PersistenceThreshold, double);

  enum Kinds
  {
    ALL,
    EXTREMA,
    MINIMA,
    SADDLES,
    MAXIMA,
    SUMMITS
  };

  /// One of Kinds. SUMMITS are the maxima that are not on the border.
  vtkSetMacro(Keep, int);
  vtkGetMacro(Keep, int);

  /// Whether the points on the border are listed. On by default.
  vtkSetMacro(KeepBoundary, bool);
  vtkGetMacro(KeepBoundary, bool);
  vtkBooleanMacro(KeepBoundary, bool);

  /// Only this many saddles, the most persistent, get separatrices.
  vtkSetMacro(SeparatrixLimit, int);
  vtkGetMacro(SeparatrixLimit, int);

  /// With a border, adds to port 1 the pairs that rank the maxima by their prominence, below the
  /// diagonal. Off by default.
  vtkSetMacro(ExtendedDiagram, bool);
  vtkGetMacro(ExtendedDiagram, bool);
  vtkBooleanMacro(ExtendedDiagram, bool);

  /// Fills port 3. Off by default.
  vtkSetMacro(ComputeProbability, bool);
  vtkGetMacro(ComputeProbability, bool);
  vtkBooleanMacro(ComputeProbability, bool);

protected:
  vtkMeshlessCriticalPoints();

  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  bool NeedsHessian() const override { return this->Mode == SMOOTH; }

private:
  int Mode = SMOOTH;
  double PersistenceThreshold = -1;
  int Keep = ALL;
  bool KeepBoundary = true;
  int SeparatrixLimit = 5000;
  bool ComputeProbability = false;
  bool ExtendedDiagram = false;
};

#endif

/**
 * @class vtkMeshlessNormals
 * @brief Estimates consistently oriented normals of a point-sampled surface.
 *
 * The output has the input's points as vertices, with its point arrays and `Normals`: outward on
 * each closed component, and upward on an open one. `IsOutlier` marks the points that lie on no
 * surface. The blocks of a composite are one cloud, and ghost and blanked points are left out.
 * Fewer than three distinct points, or points on a line, give one error and an empty output.
 */
#ifndef vtkMeshlessNormals_h
#define vtkMeshlessNormals_h

#include "MeshlessContouringModule.h"
#include "vtkMeshlessFilter.h"

class MESHLESSCONTOURING_EXPORT vtkMeshlessNormals : public vtkMeshlessFilter
{
public:
  static vtkMeshlessNormals* New();
  vtkTypeMacro(vtkMeshlessNormals, vtkMeshlessFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The neighbours of each point, 3 to 1000. The default, 0, takes more where there is more noise.
  vtkSetMacro(Neighbors, int);
  vtkGetMacro(Neighbors, int);

  /// Moves the points onto their moving least-squares surface, and gives its normals. Off by
  /// default.
  vtkSetMacro(ProjectPoints, bool);
  vtkGetMacro(ProjectPoints, bool);
  vtkBooleanMacro(ProjectPoints, bool);

  /// An mf_domain_kind. The default, automatic, tells a surface from an outline in a plane and from
  /// points that fill a volume.
  vtkSetMacro(Domain, int);
  vtkGetMacro(Domain, int);

protected:
  vtkMeshlessNormals() = default;

  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

private:
  int Domain = 0;
  int Neighbors = 0;
  bool ProjectPoints = false;
};

#endif

/**
 * @class vtkMeshlessDomainFilter
 * @brief The base of the filters that search one component of a field over a surface or a volume.
 *
 * The array is input array 0, by default the active scalars.
 */
#ifndef vtkMeshlessDomainFilter_h
#define vtkMeshlessDomainFilter_h

#include "vtkMeshlessFieldFilter.h"

class MESHLESSCORE_EXPORT vtkMeshlessDomainFilter : public vtkMeshlessFieldFilter
{
public:
  vtkAbstractTypeMacro(vtkMeshlessDomainFilter, vtkMeshlessFieldFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Domains
  {
    AUTOMATIC_DOMAIN,
    SURFACE,
    VOLUME
  };

  /// The component of an array that has several.
  vtkSetMacro(Component, int);
  vtkGetMacro(Component, int);

  /// One of Domains. The default looks at the cells or, without any, at the samples' local
  /// dimension.
  vtkSetMacro(Domain, int);
  vtkGetMacro(Domain, int);

  /// Cells along the longest side, except on a mesh. The default, 0, follows the samples.
  vtkSetMacro(Resolution, int);
  vtkGetMacro(Resolution, int);

  /// Also searches where no sample is near. Off by default.
  vtkSetMacro(Extrapolate, bool);
  vtkGetMacro(Extrapolate, bool);
  vtkBooleanMacro(Extrapolate, bool);

protected:
  vtkMeshlessDomainFilter() = default;

  struct Setting
  {
    int CellDimension;
    bool IsMesh; // the input's faces are the domain
    int Kind;    // otherwise, one of Domains
  };

  bool WantsSpace() override;
  /// Not if the search leaves the cells.
  bool FollowsCells(int dimension) const override;

  Setting GetSetting(vtkDataObject* input);
  /// For cells of this dimension.
  Setting GetSetting(int dimension, bool isImage);

private:
  int Component = 0;
  int Domain = AUTOMATIC_DOMAIN;
  int Resolution = 0;
  bool Extrapolate = false;
};

#endif

// What an input's arrays and coordinates mean, where the data says so itself.
#ifndef vtkMeshlessArrayRoles_h
#define vtkMeshlessArrayRoles_h

#include "MeshlessCoreModule.h"

#include <string>

class vtkDataObject;

// True for strings, ids and flags: by an array's type, role or name, or as a reader has marked it.
MESHLESSCORE_EXPORT bool vtkMeshlessIsId(
  vtkDataObject* data, int association, const std::string& name);

// The same by its type and name alone.
MESHLESSCORE_EXPORT bool vtkMeshlessLooksLikeId(int type, const std::string& name);

// True for the usual names of normals and colours.
MESHLESSCORE_EXPORT bool vtkMeshlessIsShading(const std::string& name);

// False for a table's column that is named like a coordinate, an id or a time.
MESHLESSCORE_EXPORT bool vtkMeshlessNamesValues(const std::string& name);

// The numeric array to take where none is named: the active scalars or else the first, and an id
// only if there is nothing else. Empty if there is none.
MESHLESSCORE_EXPORT std::string vtkMeshlessLeadingArray(vtkDataObject* data, int association);

// True if x and y are marked as longitude and latitude.
MESHLESSCORE_EXPORT bool vtkMeshlessIsGeographic(vtkDataObject* data);

#endif

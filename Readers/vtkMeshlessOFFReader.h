/**
 * @class vtkMeshlessOFFReader
 * @brief Reads OFF meshes, as text or binary, with normals, colours and texture coordinates.
 *
 * Counts that do not match the content and indices out of range are errors. A file without faces
 * gives vertices.
 */
#ifndef vtkMeshlessOFFReader_h
#define vtkMeshlessOFFReader_h

#include "vtkMeshlessReader.h"

class MESHLESSREADERS_EXPORT vtkMeshlessOFFReader : public vtkMeshlessReader
{
public:
  static vtkMeshlessOFFReader* New();
  vtkTypeMacro(vtkMeshlessOFFReader, vtkMeshlessReader);

protected:
  vtkMeshlessOFFReader() = default;

  bool Recognizes(mf_context* context, const char* path) const override;
  int Parse(mf_context* context, const mf_portion& portion, mf_dataset* dataset) const override;
};

#endif

#include "vtkMeshlessOFFReader.h"

#include <off.h>

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMeshlessOFFReader);

bool vtkMeshlessOFFReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_off(context, path);
}

int vtkMeshlessOFFReader::Parse(
  mf_context* context, const mf_portion& portion, mf_dataset* dataset) const
{
  return portion.index > 0 ? MF_OK : mf_read_off(context, this->FileName, dataset);
}

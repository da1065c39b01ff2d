#include "vtkMeshlessOFFReader.h"

#include <off.h>

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMeshlessOFFReader);

bool vtkMeshlessOFFReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_off(context, path);
}

int vtkMeshlessOFFReader::Parse(mf_context* context, mf_dataset* dataset) const
{
  return mf_read_off(context, this->FileName, dataset);
}

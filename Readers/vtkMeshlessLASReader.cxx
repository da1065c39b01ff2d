#include "vtkMeshlessLASReader.h"

#include <las.h>

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMeshlessLASReader);

void vtkMeshlessLASReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  for (const int code : this->Classes)
  {
    os << indent << "Class: " << code << "\n";
  }
  os << indent << "Stride: " << this->Stride << "\n";
}

void vtkMeshlessLASReader::AddClass(int code)
{
  this->Classes.push_back(code);
  this->Modified();
}

void vtkMeshlessLASReader::ClearClasses()
{
  if (!this->Classes.empty())
  {
    this->Classes.clear();
    this->Modified();
  }
}

bool vtkMeshlessLASReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_las(context, path);
}

int vtkMeshlessLASReader::Parse(
  mf_context* context, const mf_portion& portion, mf_dataset* dataset) const
{
  const mf_las_options options{ static_cast<int>(this->Classes.size()), this->Classes.data(),
    this->Stride, portion };
  return mf_read_las(context, this->FileName, &options, dataset);
}

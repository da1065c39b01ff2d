#include "vtkMeshlessLASReader.h"

#include "vtkMeshlessCall.h"

#include <las.h>

#include <vtkObjectFactory.h>

#include <vtksys/SystemTools.hxx>

namespace
{
constexpr int ClassCount = 256;

std::string NameOfClass(int code)
{
  char name[MF_LAS_CLASS_NAME];
  mf_name_las_class(code, name);
  return name;
}

int FindClass(const std::string& name)
{
  for (int code = 0; code < ClassCount; ++code)
  {
    if (vtksys::SystemTools::Strucmp(name.c_str(), NameOfClass(code).c_str()) == 0)
    {
      return code;
    }
  }
  throw std::runtime_error(
    "There is no class '" + name + "'. Use a name such as Ground or Class 64.");
}
}

vtkStandardNewMacro(vtkMeshlessLASReader);

void vtkMeshlessLASReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  for (const int code : this->Classes)
  {
    os << indent << "Class: " << code << "\n";
  }
  for (const std::string& name : this->ClassNames)
  {
    os << indent << "Class: " << name << "\n";
  }
  os << indent << "KeepWithheld: " << this->KeepWithheld << "\n"
     << indent << "Stride: " << this->Stride << "\n";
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

void vtkMeshlessLASReader::AddClassName(const char* name)
{
  if (name && *name)
  {
    this->ClassNames.emplace_back(name);
    this->Modified();
  }
}

void vtkMeshlessLASReader::ClearClassNames()
{
  if (!this->ClassNames.empty())
  {
    this->ClassNames.clear();
    this->Modified();
  }
}

vtkStringArray* vtkMeshlessLASReader::GetClassChoices()
{
  if (this->FileName && this->ListedFile != this->FileName)
  {
    this->ListedFile = this->FileName;
    this->ClassChoices->Reset();
    const vtkMeshlessHandle<mf_context> context(mf_context_create(), mf_context_destroy);
    bool present[ClassCount];
    // After a failure there are no classes, and reading the file reports it.
    mf_list_las_classes(context.get(), this->FileName, present);
    for (int code = 0; code < ClassCount; ++code)
    {
      if (present[code])
      {
        this->ClassChoices->InsertNextValue(NameOfClass(code));
      }
    }
  }
  return this->ClassChoices;
}

bool vtkMeshlessLASReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_las(context, path);
}

int vtkMeshlessLASReader::Parse(
  mf_context* context, const mf_portion& portion, mf_dataset* dataset) const
{
  std::vector<int> classes = this->Classes;
  for (const std::string& name : this->ClassNames)
  {
    classes.push_back(FindClass(name));
  }
  const mf_las_options options{ static_cast<int>(classes.size()), classes.data(), this->Stride,
    portion, this->KeepWithheld };
  return mf_read_las(context, this->FileName, &options, dataset);
}

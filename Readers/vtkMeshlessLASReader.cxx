#include "vtkMeshlessLASReader.h"

#include "Calls/vtkMeshlessCall.h"

#include <las.h>

#include <vtkObjectFactory.h>

#include <vtksys/SystemTools.hxx>

#include <algorithm>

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
  for (const auto& [name, status] : this->Statuses)
  {
    os << indent << name << ": " << status << "\n";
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

int vtkMeshlessLASReader::GetNumberOfClassArrays()
{
  if (this->FileName && this->ListedFile != this->FileName)
  {
    this->ListedFile = this->FileName;
    this->ListedClasses.clear();
    const vtkMeshlessHandle<mf_context> context(mf_context_create(), mf_context_destroy);
    bool present[ClassCount];
    // After a failure there are no classes, and reading the file reports it.
    mf_list_las_classes(context.get(), this->FileName, present);
    for (int code = 0; code < ClassCount; ++code)
    {
      this->ListedClasses.insert(this->ListedClasses.end(), present[code], NameOfClass(code));
    }
  }
  return static_cast<int>(this->ListedClasses.size());
}

const char* vtkMeshlessLASReader::GetClassArrayName(int index)
{
  return index >= 0 && index < this->GetNumberOfClassArrays() ? this->ListedClasses[index].c_str()
                                                              : nullptr;
}

void vtkMeshlessLASReader::SetClassArrayStatus(const char* name, int status)
{
  if (name && *name)
  {
    this->Statuses[name] = status != 0;
    this->Modified();
  }
}

int vtkMeshlessLASReader::GetClassArrayStatus(const char* name)
{
  const auto found = this->Statuses.find(name ? name : "");
  return found == this->Statuses.end() ? this->Statuses.empty() : found->second;
}

void vtkMeshlessLASReader::ClearClassArrayStatuses()
{
  if (!this->Statuses.empty())
  {
    this->Statuses.clear();
    this->Modified();
  }
}

std::vector<int> vtkMeshlessLASReader::ChooseClasses() const
{
  std::vector<int> ticked;
  for (const auto& [name, status] : this->Statuses)
  {
    ticked.insert(ticked.end(), status, FindClass(name));
  }
  // A list with all ticked is ParaView's default, which must not leave out another file's classes.
  const bool areAllTicked = ticked.size() == this->Statuses.size() &&
    (ticked.empty() ||
      (!this->ListedClasses.empty() &&
        std::all_of(this->ListedClasses.begin(), this->ListedClasses.end(),
          [this](const std::string& name) { return this->Statuses.count(name); })));
  if (areAllTicked)
  {
    return this->Classes;
  }
  const auto isRuledOut = [this](int code) {
    return !this->Classes.empty() && !std::count(this->Classes.begin(), this->Classes.end(), code);
  };
  ticked.erase(std::remove_if(ticked.begin(), ticked.end(), isRuledOut), ticked.end());
  if (ticked.empty())
  {
    throw std::runtime_error("No class is chosen. Tick one in ClassNames that Classes allows too.");
  }
  return ticked;
}

bool vtkMeshlessLASReader::Recognizes(mf_context* context, const char* path) const
{
  return mf_is_las(context, path);
}

int vtkMeshlessLASReader::Parse(
  mf_context* context, const mf_portion& portion, mf_dataset* dataset) const
{
  const std::vector<int> classes = this->ChooseClasses();
  const mf_las_options options{ static_cast<int>(classes.size()), classes.data(), this->Stride,
    portion, this->KeepWithheld };
  return mf_read_las(context, this->FileName, &options, dataset);
}

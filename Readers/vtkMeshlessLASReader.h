/**
 * @class vtkMeshlessLASReader
 * @brief Reads LAS 1.0 to 1.4, as vertices with double coordinates and an array for each attribute.
 *
 * Compressed LAZ needs a build with LASzip, and otherwise gives an error that says how to convert
 * it.
 */
#ifndef vtkMeshlessLASReader_h
#define vtkMeshlessLASReader_h

#include "vtkMeshlessReader.h"

#include <map>
#include <string>
#include <vector>

class MESHLESSREADERS_EXPORT vtkMeshlessLASReader : public vtkMeshlessReader
{
public:
  static vtkMeshlessLASReader* New();
  vtkTypeMacro(vtkMeshlessLASReader, vtkMeshlessReader);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The classes to read, such as 2 for ground. With none, which is the default, all are read.
  void AddClass(int code);
  void ClearClasses();

  /// The classes that the file has, with names such as "Ground" or "Class 64".
  int GetNumberOfClassArrays();
  const char* GetClassArrayName(int index);

  /// Once any status is set, only the classes whose status is 1 are read, and of those only the
  /// ones that AddClass allows.
  void SetClassArrayStatus(const char* name, int status);
  int GetClassArrayStatus(const char* name);
  void ClearClassArrayStatuses();

  /// Also reads the points that are flagged as not to be used. Off by default.
  vtkSetMacro(KeepWithheld, bool);
  vtkGetMacro(KeepWithheld, bool);
  vtkBooleanMacro(KeepWithheld, bool);

  /// Reads every n-th point of those classes.
  vtkSetMacro(Stride, int);
  vtkGetMacro(Stride, int);

protected:
  vtkMeshlessLASReader() = default;

  bool Recognizes(mf_context* context, const char* path) const override;
  int Parse(mf_context* context, const mf_portion& portion, mf_dataset* dataset) const override;

private:
  std::vector<int> ChooseClasses() const;

  std::vector<int> Classes;
  std::map<std::string, bool> Statuses;
  bool KeepWithheld = false;
  int Stride = 1;
  std::vector<std::string> ListedClasses;
  std::string ListedFile;
};

#endif

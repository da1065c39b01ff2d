// The fields fitted to a data object's arrays: one for its point arrays, one for its cell arrays.
#ifndef vtkMeshlessFit_h
#define vtkMeshlessFit_h

#include "vtkMeshlessCall.h"

#include <meshless/field.h>

#include <vtkType.h>

#include <string>
#include <vector>

class vtkDataObject;
class vtkFieldData;
class vtkMeshlessSamples;

class MESHLESSCORE_EXPORT vtkMeshlessFit
{
public:
  struct Array
  {
    std::string Name;                        // in the output
    std::vector<std::string> ComponentNames; // one for each component, perhaps empty
    int Attribute; // the vtkDataSetAttributes role that it had in the input, or -1
  };

  struct Field
  {
    vtkMeshlessHandle<mf_field> Handle{ nullptr, mf_field_destroy };
    std::vector<Array> Arrays;
    vtkIdType BlankedCount = 0;
  };

  // Fits the named arrays, or all numeric ones if none is named. Fills `progress` of the bar.
  vtkMeshlessFit(vtkMeshlessCall& call, vtkDataObject* input, const std::vector<std::string>& names,
    const mf_options* options, double progress);

  const std::vector<Field>& GetFields() const { return this->Fields; }

  // Adds what was chosen and found, as the arrays listed in vtkMeshlessArrayNames.h.
  void Report(mf_method method, vtkFieldData* report) const;

private:
  std::vector<Field> Fields;
};

#endif

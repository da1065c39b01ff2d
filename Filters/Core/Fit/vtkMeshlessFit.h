// The fields fitted to a data object's arrays: one for its point arrays, one for its cell arrays.
#ifndef vtkMeshlessFit_h
#define vtkMeshlessFit_h

#include "Adapter/vtkMeshlessOptions.h"
#include "Ranks/vtkMeshlessPiece.h"

#include <meshless/model.h>
#include <meshless/uncertainty.h>
#include <meshless/values.h>

#include <vtkTimeStamp.h>

#include <map>
#include <string>
#include <vector>

class vtkDataObject;
class vtkFieldData;
class vtkMeshlessGeometryCache;

class MESHLESSCORE_EXPORT vtkMeshlessFit
{
public:
  struct Array
  {
    std::string Name;                        // in the output
    std::vector<std::string> ComponentNames; // one for each component, perhaps empty
    int Attribute;         // the vtkDataSetAttributes role that it had in the input, or -1
    int Type = VTK_DOUBLE; // that a category keeps
    std::vector<std::string> Strings = {}; // for which its values stand
  };

  struct Field
  {
    vtkMeshlessHandle<mf_field> Handle{ nullptr, mf_field_destroy };
    std::vector<Array> Arrays;
    vtkIdType BlankedCount = 0;

    // It is calibrated when it is first asked for.
    const mf_uncertainty* GetUncertainty(const vtkMeshlessCall& call, int array) const;
    mutable std::map<int, vtkMeshlessHandle<mf_uncertainty>> Uncertainties;
  };

  struct Wanted
  {
    std::vector<std::string> Names;
    int Association; // vtkDataObject::POINT or CELL, or -1 for both
    // No name means no array instead of all, and an array without values is passed over in silence.
    bool Optional;
    vtkMeshlessRegion Region; // with a team
  };

  static Array Describe(const std::string& name, vtkDataArray* values);

  // Fills the progress bar from `from` to `to`. A model gives its own field, whatever the options.
  vtkMeshlessFit(vtkMeshlessCall& call, const vtkMeshlessOutline& input, const Wanted& wanted,
    vtkMeshlessOptions options, double from, double to, vtkMeshlessGeometryCache* kept = nullptr);

  // Differs between any two fits.
  vtkMTimeType GetTime() const { return this->Time.GetMTime(); }
  const std::vector<Field>& GetFields() const { return this->Fields; }
  size_t CountArrays() const;

  // Adds what was chosen and found, as the arrays listed in vtkMeshlessArrayNames.h.
  void Report(vtkFieldData* report) const;

private:
  void TakeModel(
    vtkMeshlessCall& call, vtkDataObject* input, const std::vector<std::string>& names);

  std::vector<Field> Fields;
  vtkTimeStamp Time;
};

#endif

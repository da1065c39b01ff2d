// The arrays that fields give to one block of an output.
#ifndef vtkMeshlessResults_h
#define vtkMeshlessResults_h

#include "Fit/vtkMeshlessFit.h"
#include "MeshlessResamplingModule.h"

#include <vtkCharArray.h>
#include <vtkSmartPointer.h>

#include <array>
#include <set>

class vtkDataSet;

class MESHLESSRESAMPLING_EXPORT vtkMeshlessResults
{
public:
  struct Wanted
  {
    bool Gradients;
    bool Hessians;
    bool StandardErrors;
    bool Masks;
    bool Uncertainties = false;
    bool Stabilities = false;
    std::array<int, 3> SmoothedAxes{}; // of an image
    bool IgnoresZ = false;             // the field is one of x and y
  };

  // Throws unless the field's results at all the output's points fit the machine.
  static void CheckMemory(const vtkMeshlessCall& call, vtkDataObject* output,
    const vtkMeshlessFit::Field& field, Wanted wanted);

  vtkMeshlessResults(vtkDataSet* block, Wanted wanted);

  void Evaluate(vtkMeshlessCall& call, const vtkMeshlessFit::Field& field);

  // Returns the common mask: that of the arrays without gaps, or of all if each has some. Sets
  // differs[array] to 1 for those whose own is another.
  vtkCharArray* AddCommonMask(std::vector<double>& differs);
  void AddOwnMasks(const std::vector<double>& differs);

private:
  struct Mask
  {
    std::string Array;
    size_t Number; // among the arrays of all fields
    bool Complete;
    vtkSmartPointer<vtkCharArray> Valid;
  };

  vtkDoubleArray* AddDoubles(vtkMeshlessCall& call, std::string name, size_t components);
  mf_output AddOutputs(vtkMeshlessCall& call, const vtkMeshlessFit::Array& array,
    vtkDoubleArray* values, bool isCategory);
  // Gives a category's array its own type.
  void Convert(const vtkMeshlessFit::Array& array, vtkDoubleArray* codes);
  vtkSmartPointer<vtkDoubleArray> GetPoints() const;
  // Calls one of two functions of libmeshless, for an image or for other points.
  template <typename Subject, typename Result, typename OnGrid, typename AtPoints>
  void Sample(
    vtkMeshlessCall& call, Subject subject, Result result, OnGrid onGrid, AtPoints atPoints) const;

  vtkDataSet* Block;
  vtkIdType Count;
  Wanted Settings;
  std::set<std::string> Names;
  std::vector<Mask> Masks;
  size_t ArrayCount = 0;
  bool HasScalars = false;
};

#endif

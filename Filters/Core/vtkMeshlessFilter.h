/**
 * @class vtkMeshlessFilter
 * @brief The base of the Meshless filters, which take all the samples on their first input.
 *
 * That input is any data set, a composite of them, or a table, whose positions are found as
 * vtkMeshlessSamplesReader finds them. The output is polydata unless a subclass
 * says otherwise.
 *
 * Under MPI all ranks of the controller must update a filter together. Unless a subclass says
 * otherwise, rank 0 gathers the inputs and gets the whole output. A failure on one rank ends the
 * filter on all.
 */
#ifndef vtkMeshlessFilter_h
#define vtkMeshlessFilter_h

#include "MeshlessCoreModule.h"

#include <vtkDataObjectAlgorithm.h>
#include <vtkSmartPointer.h>

#include <functional>
#include <memory>
#include <string>

class vtkMeshlessCall;
class vtkMeshlessTeam;
class vtkMultiProcessController;
class vtkPolyData;

class MESHLESSCORE_EXPORT vtkMeshlessFilter : public vtkDataObjectAlgorithm
{
public:
  vtkAbstractTypeMacro(vtkMeshlessFilter, vtkDataObjectAlgorithm);
  vtkMeshlessFilter(const vtkMeshlessFilter&) = delete;
  void operator=(const vtkMeshlessFilter&) = delete;

  /// Null, the default, stands for the global controller. A vtkDummyController keeps the filter to
  /// this process.
  void SetController(vtkMultiProcessController* controller);
  vtkMultiProcessController* GetController() const;

  /// A few lines on what the last update chose, and on its estimated error.
  const char* GetSummary() const { return this->Summary.c_str(); }

  vtkTypeBool ProcessRequest(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  int ModifyRequest(vtkInformation* request, int when) override;

protected:
  vtkMeshlessFilter();
  ~vtkMeshlessFilter() override;

  /// True for a filter that works on each rank's piece of its inputs, and not on rank 0 alone.
  virtual bool TakesPieces() const { return false; }
  /// True if it can give any piece of its output, in one process too.
  virtual bool GivesPieces() { return false; }

  /// True if points that ranks share are to stay apart where their values differ.
  virtual bool KeepsCracks() const { return false; }

  /// What the filter works on in place of its first input: by default the points of a table. All
  /// ranks call this together.
  virtual vtkSmartPointer<vtkDataObject> Prepare(vtkMeshlessCall& call, vtkDataObject* input);
  /// Is called for each output once that is made.
  virtual void Finish(vtkDataObject* vtkNotUsed(output), int vtkNotUsed(port)) {}

  /// Null in one process.
  vtkMeshlessTeam* GetTeam();

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  /// Asks for this rank's piece of an input. One process asks for the whole, whatever piece of the
  /// output is wanted, since a result at any point may need any sample.
  void RequestSamples(vtkInformation* inputInfo);

  /// The name of input array 0, or "".
  std::string GetChosenArrayName();

  struct ChosenArray
  {
    std::string Name;
    int Association; // vtkDataObject::POINT or CELL
  };

  /// Input array 0, or else the active scalars, or else the first array.
  ChosenArray ChooseScalars(vtkDataObject* input);

  /// For FillInputPortInformation.
  static int TakeOptional(const char* type, vtkInformation* info);

#ifndef __VTK_WRAP__
  /// For the properties that are lists.
  template <typename List, typename Item>
  void Append(List& list, Item item)
  {
    list.emplace_back(item);
    this->Modified();
  }

  template <typename List>
  void Clear(List& list)
  {
    if (!list.empty())
    {
      list.clear();
      this->Modified();
    }
  }

  /// vtkMeshlessCall::Execute on the ranks that have work. That gets the first output, if it is
  /// polydata.
  int Execute(
    vtkInformationVector* outputs, const std::function<void(vtkMeshlessCall&, vtkPolyData*)>& work);
#endif

private:
  vtkSmartPointer<vtkMultiProcessController> Controller;
  std::unique_ptr<vtkMeshlessTeam> Team;
  std::string Summary;
};

#endif

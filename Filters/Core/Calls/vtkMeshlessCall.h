// Connects calls of libmeshless to a VTK algorithm's progress, abort flag, warnings and errors.
// Inside the VTK layer a failure is an exception, which Execute catches: none leaves the plugin.
#ifndef vtkMeshlessCall_h
#define vtkMeshlessCall_h

#include "MeshlessCoreModule.h"

#include <meshless/context.h>

#include <functional>
#include <memory>
#include <stdexcept>

class vtkAlgorithm;
class vtkInformation;
class vtkMeshlessTeam;

template <typename T>
using vtkMeshlessHandle = std::unique_ptr<T, void (*)(T*)>;

// Owns what a create function returned, which is null when memory is short.
template <typename T>
vtkMeshlessHandle<T> vtkMeshlessOwn(T* created, void (*destroy)(T*))
{
  if (!created)
  {
    throw std::bad_alloc();
  }
  return { created, destroy };
}

class MESHLESSCORE_EXPORT vtkMeshlessCall
{
public:
  // Runs `work` and returns what RequestData should. After a failure or an abort the outputs
  // are empty, and a failure is reported as exactly one error. With a team, all ranks call this,
  // and all end as the first does that fails.
  static int Execute(vtkAlgorithm* algorithm, vtkInformation* outputInfo, vtkMeshlessTeam* team,
    const std::function<void(vtkMeshlessCall&)>& work);

  // The same without a report of any kind. True if the work was done.
  static bool Try(vtkMeshlessTeam* team, const std::function<void(vtkMeshlessCall&)>& work);

  // Without an algorithm, nothing is reported.
  explicit vtkMeshlessCall(vtkAlgorithm* algorithm);
  vtkMeshlessCall(const vtkMeshlessCall&) = delete;
  void operator=(const vtkMeshlessCall&) = delete;

  mf_context* Context() const { return this->Handle.get(); }

  // The part of the progress bar that the next calls fill.
  void SetSpan(double from, double to);

  // Passes on the call's warnings, and throws if it failed. Messages start with `subject`, and have
  // `detail` on a line of its own, since ParaView's list of messages shows only a first line's
  // start.
  void Check(
    mf_status status, const std::string& subject = "", const std::string& detail = "") const;

  // Calls a function that takes a context first and a place for its result last, and checks it.
  template <typename T, typename Function, typename... Arguments>
  void Make(vtkMeshlessHandle<T>& result, Function create, Arguments... arguments) const
  {
    T* made = nullptr;
    const mf_status status = create(this->Context(), arguments..., &made);
    result.reset(made);
    this->Check(status);
  }

  // Throws, with the remedy, unless the machine has this much memory.
  void CheckMemory(double bytes, const std::string& what, const std::string& remedy) const;

  void Warn(const std::string& message) const;

private:
  static int OnProgress(double fraction, void* self);

  vtkAlgorithm* Algorithm;
  vtkMeshlessHandle<mf_context> Handle;
  double From = 0;
  double To = 1;
};

#endif

#include "Calls/vtkMeshlessCall.h"

#include "Calls/vtkMeshlessTeam.h"

#include <vtkAlgorithm.h>
#include <vtkCallbackCommand.h>
#include <vtkDataObject.h>
#include <vtkExecutive.h>
#include <vtkInformationExecutivePortKey.h>
#include <vtkNew.h>

namespace
{
struct Aborted : std::exception
{
};

// The executive follows a failed request with an error of its own, which adds only a dump of the
// request. An observer takes that one message.
void SilenceOnce(vtkExecutive* producer)
{
  vtkNew<vtkCallbackCommand> command;
  command->SetClientData(command.Get());
  command->SetCallback([](vtkObject* executive, unsigned long, void* self, void*)
    { executive->RemoveObserver(static_cast<vtkCommand*>(self)); });
  producer->AddObserver(vtkCommand::ErrorEvent, command);
}

using Outcome = vtkMeshlessTeam::Outcome;

Outcome Attempt(
  vtkAlgorithm* algorithm, vtkMeshlessTeam* team, const std::function<void(vtkMeshlessCall&)>& work)
{
  Outcome outcome;
  try
  {
    vtkMeshlessCall call(algorithm);
    mf_context_set_threads(call.Context(), team ? team->CountThreads() : 0);
    work(call);
  }
  catch (const Aborted&)
  {
    outcome.Kind = Outcome::ABORTED;
  }
  catch (const std::bad_alloc&)
  {
    outcome = { Outcome::FAILED, "Out of memory. Use less data, or free memory." };
  }
  catch (const std::exception& failure)
  {
    outcome = { Outcome::FAILED, failure.what() };
  }
  return team ? team->Conclude(outcome) : outcome;
}
}

bool vtkMeshlessCall::Try(vtkMeshlessTeam* team, const std::function<void(vtkMeshlessCall&)>& work)
{
  return Attempt(nullptr, team, work).Kind == Outcome::DONE;
}

int vtkMeshlessCall::Execute(vtkAlgorithm* algorithm, vtkInformation* outputInfo,
  vtkMeshlessTeam* team, const std::function<void(vtkMeshlessCall&)>& work)
{
  const Outcome outcome = Attempt(algorithm, team, work);
  if (outcome.Kind == Outcome::DONE)
  {
    return 1;
  }
  vtkDataObject::GetData(outputInfo)->Initialize();
  for (int port = 1; port < algorithm->GetNumberOfOutputPorts(); ++port)
  {
    algorithm->GetOutputDataObject(port)->Initialize();
  }
  if (outcome.Kind == Outcome::ABORTED)
  {
    return 1;
  }
  vtkErrorWithObjectMacro(algorithm, << outcome.Message);
  // A reader inside a file series is run by the executive of the series.
  if (vtkExecutive* producer = vtkExecutive::PRODUCER()->GetExecutive(outputInfo))
  {
    SilenceOnce(producer);
  }
  return 0;
}

vtkMeshlessCall::vtkMeshlessCall(vtkAlgorithm* algorithm)
  : Algorithm(algorithm)
  , Handle(vtkMeshlessOwn(mf_context_create(), mf_context_destroy))
{
  if (algorithm)
  {
    mf_context_set_progress(this->Context(), OnProgress, this);
  }
}

void vtkMeshlessCall::SetSpan(double from, double to)
{
  this->From = from;
  this->To = to;
}

int vtkMeshlessCall::OnProgress(double fraction, void* self)
{
  const auto* call = static_cast<vtkMeshlessCall*>(self);
  const double progress = call->From + fraction * (call->To - call->From);
  if (progress >= call->Algorithm->GetProgress() + 0.005)
  {
    call->Algorithm->UpdateProgress(progress);
  }
  return call->Algorithm->GetAbortExecute();
}

void vtkMeshlessCall::Check(
  mf_status status, const std::string& subject, const std::string& detail) const
{
  const std::string end = detail.empty() ? "" : "\n" + detail;
  if (status == MF_CANCELLED)
  {
    throw Aborted();
  }
  if (status != MF_OK)
  {
    throw std::runtime_error(subject + mf_context_error(this->Context()) + end);
  }
  for (int i = 0; i < mf_context_warning_count(this->Context()); ++i)
  {
    this->Warn((subject + mf_context_warning(this->Context(), i)).append(end));
  }
}

void vtkMeshlessCall::CheckMemory(
  double bytes, const std::string& what, const std::string& remedy) const
{
  if (mf_check_memory(this->Context(), bytes, what.c_str()) != MF_OK)
  {
    throw std::runtime_error(std::string(mf_context_error(this->Context())) + " " + remedy);
  }
}

void vtkMeshlessCall::Warn(const std::string& message) const
{
  if (this->Algorithm)
  {
    vtkWarningWithObjectMacro(this->Algorithm, << message);
  }
}

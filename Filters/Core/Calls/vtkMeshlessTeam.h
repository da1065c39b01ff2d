// The ranks of a controller, as a team for libmeshless and for the filters. Every step in which
// they talk begins by agreeing that none has failed. A rank that fails goes straight to Conclude,
// where it meets the others at whichever step they are. So a failure ends the work on all, without
// a hang.
#ifndef vtkMeshlessTeam_h
#define vtkMeshlessTeam_h

#include "MeshlessCoreModule.h"

#include <meshless/team.h>

#include <string>
#include <vector>

class vtkMultiProcessController;

class MESHLESSCORE_EXPORT vtkMeshlessTeam
{
public:
  struct Outcome
  {
    enum
    {
      DONE,
      ABORTED,
      FAILED
    } Kind = DONE;
    std::string Message;
  };

  vtkMeshlessTeam() = default;
  vtkMeshlessTeam(const vtkMeshlessTeam&) = delete;
  void operator=(const vtkMeshlessTeam&) = delete;

  // Null stands for the global controller. Returns this team, or null if it has only one rank.
  vtkMeshlessTeam* Join(vtkMultiProcessController* controller);

  int GetRank() const { return this->Callbacks.rank; }
  int GetSize() const { return this->Callbacks.size; }
  const mf_team* Get() const { return &this->Callbacks; }

  // All ranks make the calls below together. They throw if another rank has failed.

  // The threads for this rank: its cores, divided by the ranks on this host that use them too. 0 if
  // OMP_NUM_THREADS is set.
  int CountThreads();

  // Only checks whether another rank has failed.
  void CheckForFailure();

  void Reduce(mf_reduction reduction, double* values, size_t count);
  double Sum(double value);
  bool Any(bool holds) { return this->Sum(holds) > 0; }
  bool All(bool holds) { return !this->Any(!holds); }

  // Each rank's bytes, on rank 0 or on all.
  std::vector<std::string> Gather(const std::string& bytes, bool toAll);

  // Ends a piece of work. If a rank has not done it, all get the outcome of the first such rank.
  Outcome Conclude(const Outcome& own);

private:
  bool Agree(bool fails);
  int Partner(int round) const;
  void Swap(
    int partner, const char* sent, int64_t sentBytes, char* received, int64_t receivedBytes);

  static int OnReduce(void* self, mf_reduction reduction, double* values, int64_t count);
  static int OnExchange(void* self, const void* sent, const int64_t* sentBytes, void* received,
    const int64_t* receivedBytes);

  vtkMultiProcessController* Controller = nullptr;
  mf_team Callbacks{ 0, 1, OnReduce, OnExchange, this };
  bool HasHeardOfFailure = false;
};

#endif

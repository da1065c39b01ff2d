#include "Calls/vtkMeshlessTeam.h"

#include <vtkCommunicator.h>
#include <vtkMultiProcessController.h>

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <stdexcept>

namespace
{
constexpr int Tag = 0x4D46;
}

vtkMeshlessTeam* vtkMeshlessTeam::Join(vtkMultiProcessController* controller)
{
  this->Controller = controller ? controller : vtkMultiProcessController::GetGlobalController();
  this->Callbacks.rank = this->Controller ? this->Controller->GetLocalProcessId() : 0;
  this->Callbacks.size = this->Controller ? this->Controller->GetNumberOfProcesses() : 1;
  return this->GetSize() > 1 ? this : nullptr;
}

bool vtkMeshlessTeam::Agree(bool fails)
{
  if (!this->HasHeardOfFailure)
  {
    const int own = fails;
    int any = 0;
    this->Controller->AllReduce(&own, &any, 1, vtkCommunicator::MAX_OP);
    this->HasHeardOfFailure = any;
  }
  return !this->HasHeardOfFailure;
}

void vtkMeshlessTeam::CheckForFailure()
{
  if (!this->Agree(false))
  {
    throw std::runtime_error("Another rank has failed.");
  }
}

// In as many rounds as there are ranks, each meets every other once, and itself.
int vtkMeshlessTeam::Partner(int round) const
{
  return (round + this->GetSize() - this->GetRank()) % this->GetSize();
}

void vtkMeshlessTeam::Swap(
  int partner, const char* sent, int64_t sentBytes, char* received, int64_t receivedBytes)
{
  if (partner == this->GetRank())
  {
    std::copy_n(sent, sentBytes, received);
    return;
  }
  for (const bool sends : { partner > this->GetRank(), partner < this->GetRank() })
  {
    if (sends && sentBytes > 0)
    {
      this->Controller->Send(sent, sentBytes, partner, Tag);
    }
    else if (!sends && receivedBytes > 0)
    {
      this->Controller->Receive(received, receivedBytes, partner, Tag);
    }
  }
}

int vtkMeshlessTeam::OnReduce(void* self, mf_reduction reduction, double* values, int64_t count)
{
  auto* team = static_cast<vtkMeshlessTeam*>(self);
  if (!team->Agree(false))
  {
    return 1;
  }
  // The controller does not reduce in place, and nothing may be allocated once all have agreed.
  constexpr int64_t most = 4096;
  double own[most];
  for (int64_t done = 0; done < count; done += most)
  {
    const int64_t length = std::min(most, count - done);
    std::copy_n(values + done, length, own);
    team->Controller->AllReduce(own, values + done, length,
      reduction == MF_REDUCE_SUM ? vtkCommunicator::SUM_OP : vtkCommunicator::MAX_OP);
  }
  return 0;
}

int vtkMeshlessTeam::OnExchange(void* self, const void* sent, const int64_t* sentBytes,
  void* received, const int64_t* receivedBytes)
{
  auto* team = static_cast<vtkMeshlessTeam*>(self);
  if (!team->Agree(false))
  {
    return 1;
  }
  for (int round = 0; round < team->GetSize(); ++round)
  {
    const int partner = team->Partner(round);
    team->Swap(partner,
      std::accumulate(sentBytes, sentBytes + partner, static_cast<const char*>(sent)),
      sentBytes[partner],
      std::accumulate(receivedBytes, receivedBytes + partner, static_cast<char*>(received)),
      receivedBytes[partner]);
  }
  return 0;
}

void vtkMeshlessTeam::Reduce(mf_reduction reduction, double* values, size_t count)
{
  if (OnReduce(this, reduction, values, static_cast<int64_t>(count)))
  {
    this->CheckForFailure();
  }
}

double vtkMeshlessTeam::Sum(double value)
{
  this->Reduce(MF_REDUCE_SUM, &value, 1);
  return value;
}

std::vector<std::string> vtkMeshlessTeam::Gather(const std::string& bytes, bool toAll)
{
  std::vector<double> sizes(this->GetSize());
  sizes[this->GetRank()] = static_cast<double>(bytes.size());
  this->Reduce(MF_REDUCE_SUM, sizes.data(), sizes.size());
  std::vector<std::string> all(sizes.size());
  for (size_t rank = 0; rank < all.size() && (toAll || this->GetRank() == 0); ++rank)
  {
    all[rank].resize(static_cast<size_t>(sizes[rank]));
  }
  this->CheckForFailure();
  for (int round = 0; round < this->GetSize(); ++round)
  {
    const int partner = this->Partner(round);
    this->Swap(partner, bytes.data(),
      toAll || partner == 0 ? static_cast<int64_t>(bytes.size()) : 0, all[partner].data(),
      static_cast<int64_t>(all[partner].size()));
  }
  return all;
}

int vtkMeshlessTeam::CountThreads()
{
  struct
  {
    char Host[256];
    cpu_set_t Cores;
  } own{}, other{};
  gethostname(own.Host, sizeof own.Host - 1);
  sched_getaffinity(0, sizeof own.Cores, &own.Cores);
  int rivals = 0;
  for (const std::string& bytes : this->Gather({ reinterpret_cast<char*>(&own), sizeof own }, true))
  {
    std::memcpy(&other, bytes.data(), sizeof other);
    CPU_AND(&other.Cores, &other.Cores, &own.Cores);
    rivals += std::strcmp(own.Host, other.Host) == 0 && CPU_COUNT(&other.Cores) > 0;
  }
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing here sets the environment
  return std::getenv("OMP_NUM_THREADS") ? 0
                                        : std::max(1, CPU_COUNT(&own.Cores) / std::max(rivals, 1));
}

vtkMeshlessTeam::Outcome vtkMeshlessTeam::Conclude(const Outcome& own)
{
  const bool fails = own.Kind != Outcome::DONE && !this->HasHeardOfFailure;
  if (this->Agree(fails))
  {
    return own;
  }
  this->HasHeardOfFailure = false;
  const int rank = fails ? this->GetRank() : this->GetSize();
  int first = 0;
  this->Controller->AllReduce(&rank, &first, 1, vtkCommunicator::MIN_OP);
  char told[2048] = { static_cast<char>(own.Kind) };
  own.Message.copy(told + 1, sizeof told - 2);
  this->Controller->Broadcast(told, sizeof told, first);
  return { told[0] == Outcome::ABORTED ? Outcome::ABORTED : Outcome::FAILED, told + 1 };
}

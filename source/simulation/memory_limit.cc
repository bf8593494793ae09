#include "simulation/memory_limit.h"

#include <bora/base/errors.h>

#include <unistd.h>

#include <fstream>

namespace bora::internal
{
namespace
{
/// A container may have less than the machine.
double installed_bytes()
{
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const char *file : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
    if (double limit = 0; std::ifstream(file) >> limit)
      bytes = std::min(bytes, limit);
  return bytes;
}

int ranks_on_this_machine(const Communicator &ranks)
{
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(ranks.get(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const int count = Communicator(machine).size();
  MPI_Comm_free(&machine);
  return count;
}
} // namespace

void require_memory(const Configuration &configuration, const Communicator &ranks)
{
  const MeshParameters &mesh = configuration.mesh;
  const double available = ranks.size() * ranks.min(installed_bytes() / ranks_on_this_machine(ranks));
  const double needed = configuration.model().memory_need(configuration);
  if (needed > available)
    throw InputError(text(configuration.parameters.describe(mesh.from_file ? "Mesh/File" : "Mesh/Cells"),
                          mesh.refinement.empty() ? "" : " with Mesh/Refinement", " needs about ",
                          std::ceil(needed / 1e9), " GB of memory, and the run has ",
                          std::floor(available / 1e9),
                          " GB. Use fewer cells, a lower degree, a coarser Output/Grid or more machines."));
}
} // namespace bora::internal

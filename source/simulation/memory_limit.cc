#include "simulation/memory_limit.h"

#include <bora/base/errors.h>

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace bora::internal
{
namespace
{
/// The lowest limit of this process's control group and of those above it, as a container or Slurm sets them.
double group_limit()
{
  double bytes = HUGE_VAL;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_version_2 = line.rfind("0::", 0) == 0;
    if (!is_version_2 && line.find(":memory:") == std::string::npos)
      continue;
    const std::string root = is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    const std::string file = is_version_2 ? "memory.max" : "memory.limit_in_bytes";
    const std::string group = line.substr(line.find(':', line.find(':') + 1) + 1) + '/';
    for (auto end = group.find('/'); end != std::string::npos; end = group.find('/', end + 1))
      if (double limit = 0; std::ifstream(root + group.substr(0, end + 1) + file) >> limit)
        bytes = std::min(bytes, limit);
  }
  return bytes;
}

/// What the ranks on one machine share.
double shared_bytes()
{
  return std::min(static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)),
                  group_limit());
}

/// What `ulimit -v` and `ulimit -d` leave to this process.
double own_bytes()
{
  std::array<double, 6> pages{}; // The first counts all that is mapped, and the last the data.
  std::ifstream usage("/proc/self/statm");
  for (double &count : pages)
    usage >> count;
  double bytes = HUGE_VAL;
  for (const auto &[resource, used] : {std::pair{RLIMIT_AS, pages.front()}, {RLIMIT_DATA, pages.back()}})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) -
                                  used * static_cast<double>(sysconf(_SC_PAGESIZE)));
  return std::max(bytes, 0.);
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
  const double shared = ranks.min(shared_bytes() / ranks_on_this_machine(ranks));
  const double own = ranks.min(own_bytes());
  const double available = ranks.size() * std::min(shared, own);
  const double needed = configuration.model().memory_need(configuration);
  if (needed > available)
    throw InputError(text(configuration.parameters.describe(mesh.from_file ? "Mesh/File" : "Mesh/Cells"),
                          mesh.refinement.empty() ? "" : " with Mesh/Refinement", " needs about ",
                          std::ceil(needed / 1e8) / 10, " GB of memory, and the run has ",
                          std::floor(available / 1e8) / 10,
                          own < shared ? " GB under its ulimit. Raise that, or use" : " GB. Use",
                          " fewer cells", configuration.model().has_heights() ? " or layers" : "",
                          ", a lower degree, a coarser Output/Grid or more machines."));
}
} // namespace bora::internal

#include "mpi_start.h"

#include "process/communicator.h"
#include "process/heap.h"

#include <deal.II/base/multithread_info.h>

#include <Python.h>
#include <p4est_base.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <set>
#include <stdexcept>
#include <utility>

namespace bora::python
{
namespace
{
bool is_abandoned = false;

std::set<std::string> environment_names()
{
  std::set<std::string> names;
  for (char **entry = environ; *entry != nullptr; ++entry)
    names.emplace(*entry, std::strcspn(*entry, "="));
  return names;
}

void end_mpi()
{
  if (!has_mpi_ended() && !(is_abandoned && internal::Communicator().size() > 1))
    MPI_Finalize();
}
} // namespace

void start_mpi()
{
  if (has_mpi_ended())
    throw std::runtime_error(
        "MPI has been finalized, and cannot start again. Finalize it after the last run.");
  static bool has_started = false;
  if (std::exchange(has_started, true))
    return;
  int is_initialized = 0;
  MPI_Initialized(&is_initialized);
  if (is_initialized == 0) {
    const std::set<std::string> before = environment_names();
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    // With what Open MPI has added, an mpirun that the script starts would fail without a word.
    for (const std::string &name : environment_names())
      if (before.count(name) == 0)
        unsetenv(name.c_str());
    Py_AtExit(end_mpi);
  }
  // deal.II's own start refuses an MPI that is running.
  sc_init(MPI_COMM_NULL, 0, 0, nullptr, SC_LP_SILENT);
  p4est_init(nullptr, SC_LP_SILENT);
  dealii::MultithreadInfo::set_thread_limit(1);
  internal::keep_work_arrays_on_heap();
}

void abandon_mpi()
{
  is_abandoned = true;
}

bool has_mpi_ended()
{
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  return has_ended != 0;
}

std::string mpi_library()
{
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> words{};
  int length = 0;
  MPI_Get_library_version(words.data(), &length);
  return words.data();
}
} // namespace bora::python

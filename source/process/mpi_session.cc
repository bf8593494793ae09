#include <bora/base/mpi_session.h>

#include "process/heap.h"

#include <deal.II/base/mpi.h>

namespace bora
{
MpiSession::MpiSession(int &argc, char **&argv)
    : libraries(std::make_shared<dealii::Utilities::MPI::MPI_InitFinalize>(argc, argv, 1))
{
  internal::keep_work_arrays_on_heap();
}

MpiSession::~MpiSession() = default;
} // namespace bora

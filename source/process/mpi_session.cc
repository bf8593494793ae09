#include <bora/base/mpi_session.h>

#include <deal.II/base/mpi.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bora
{
MpiSession::MpiSession(int &argc, char **&argv)
    : libraries(std::make_shared<dealii::Utilities::MPI::MPI_InitFinalize>(argc, argv, 1))
{
#ifdef __GLIBC__
  // Every step allocates and frees the same work arrays. Keeping them on the heap avoids page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_TOP_PAD, 16 << 20); // The heap must grow by whole huge pages to get any.
#endif
}

MpiSession::~MpiSession() = default;
} // namespace bora

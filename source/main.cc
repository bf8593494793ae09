#include <bora/base/mpi_session.h>

int main(int argc, char **argv)
{
  const bora::MpiSession session(argc, argv);
}

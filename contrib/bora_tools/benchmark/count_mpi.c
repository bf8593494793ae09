// Preloaded into an MPI program, this counts its communication through MPI's profiling interface.
// At the end each rank writes RANK.json into the folder $BORA_MPI_COUNTS.
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum
{
  max_ranks = 4096
};
static long messages_to[max_ranks], bytes, collectives;

static void count_message(int count, MPI_Datatype type, int target)
{
  int size = 0;
  PMPI_Type_size(type, &size);
  bytes += (long)count * size;
  if (target >= 0 && target < max_ranks)
    ++messages_to[target];
}

#define COUNT(name, action, parameters, ...)                                                                 \
  int MPI_##name parameters                                                                                  \
  {                                                                                                          \
    action;                                                                                                  \
    return PMPI_##name(__VA_ARGS__);                                                                         \
  }
#define COLLECTIVE(name, ...) COUNT(name, ++collectives, __VA_ARGS__)
#define SEND const void *in, int n, MPI_Datatype type, int target, int tag, MPI_Comm comm
#define REDUCE const void *in, void *out, int n, MPI_Datatype type, MPI_Op op
#define GATHER const void *in, int n, MPI_Datatype type, void *out, int m, MPI_Datatype to

COUNT(Isend, count_message(n, type, target), (SEND, MPI_Request *r), in, n, type, target, tag, comm, r)
COUNT(Issend, count_message(n, type, target), (SEND, MPI_Request *r), in, n, type, target, tag, comm, r)
COUNT(Send, count_message(n, type, target), (SEND), in, n, type, target, tag, comm)

COLLECTIVE(Allreduce, (REDUCE, MPI_Comm comm), in, out, n, type, op, comm)
COLLECTIVE(Iallreduce, (REDUCE, MPI_Comm comm, MPI_Request *r), in, out, n, type, op, comm, r)
COLLECTIVE(Reduce, (REDUCE, int root, MPI_Comm comm), in, out, n, type, op, root, comm)
COLLECTIVE(Reduce_scatter_block, (REDUCE, MPI_Comm comm), in, out, n, type, op, comm)
COLLECTIVE(Scan, (REDUCE, MPI_Comm comm), in, out, n, type, op, comm)
COLLECTIVE(Exscan, (REDUCE, MPI_Comm comm), in, out, n, type, op, comm)
COLLECTIVE(Gather, (GATHER, int root, MPI_Comm comm), in, n, type, out, m, to, root, comm)
COLLECTIVE(Allgather, (GATHER, MPI_Comm comm), in, n, type, out, m, to, comm)
COLLECTIVE(Alltoall, (GATHER, MPI_Comm comm), in, n, type, out, m, to, comm)
COLLECTIVE(Allgatherv,
           (const void *in, int n, MPI_Datatype type, void *out, const int *m, const int *at, MPI_Datatype to,
            MPI_Comm comm),
           in, n, type, out, m, at, to, comm)
COLLECTIVE(Bcast, (void *data, int n, MPI_Datatype type, int root, MPI_Comm comm), data, n, type, root, comm)
COLLECTIVE(Barrier, (MPI_Comm comm), comm)
COLLECTIVE(Ibarrier, (MPI_Comm comm, MPI_Request *r), comm, r)

int MPI_Finalize(void)
{
  int rank = 0;
  int size = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  PMPI_Comm_size(MPI_COMM_WORLD, &size);
  const char *folder = getenv("BORA_MPI_COUNTS");
  char path[4096];
  snprintf(path, sizeof path, "%s/%d.json", folder ? folder : ".", rank);
  FILE *file = fopen(path, "w");
  if (file) {
    fprintf(file, "{\"bytes\": %ld, \"collectives\": %ld, \"messages_to\": [", bytes, collectives);
    for (int target = 0; target < size && target < max_ranks; ++target)
      fprintf(file, "%s%ld", target > 0 ? ", " : "", messages_to[target]);
    fputs("]}\n", file);
    fclose(file);
  }
  return PMPI_Finalize();
}

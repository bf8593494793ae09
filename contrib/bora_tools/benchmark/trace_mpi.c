// Preloaded into bora, this records each rank's communication through MPI's profiling interface, from the
// first step on, in $BORA_MPI_TRACES/RANK.txt. A line holds an event, the processor seconds spent outside MPI
// since the event before, and the other rank, tag and bytes of a message.
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static FILE *trace;
static double work_began, clock_cost;

static double processor_seconds(void)
{
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void record(const char *event, int peer, int tag, long bytes)
{
  if (!trace)
    return;
  const double work = processor_seconds() - work_began - clock_cost;
  fprintf(trace, "%s %.3e %d %d %ld\n", event, work > 0 ? work : 0, peer, tag, bytes);
}

static void record_message(const char *event, int count, MPI_Datatype type, int peer, int tag)
{
  int size = 0;
  PMPI_Type_size(type, &size);
  record(event, peer, tag, (long)count * size);
}

static int resume_work(int status)
{
  work_began = processor_seconds();
  return status;
}

static void open_trace(void)
{
  int rank = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const char *folder = getenv("BORA_MPI_TRACES");
  char path[4096];
  snprintf(path, sizeof path, "%s/%d.txt", folder ? folder : ".", rank);
  trace = fopen(path, "w");

  const int readings = 1000;
  const double first = processor_seconds();
  for (int i = 0; i < readings; ++i)
    work_began = processor_seconds();
  clock_cost = (work_began - first) / readings;
}

// Bora calls this as each step begins.
int MPI_Pcontrol(const int level, ...)
{
  if (!trace)
    open_trace();
  record("step", 0, 0, 0);
  return resume_work(PMPI_Pcontrol(level));
}

#define TRACE(name, action, parameters, ...)                                                                 \
  int MPI_##name parameters                                                                                  \
  {                                                                                                          \
    action;                                                                                                  \
    return resume_work(PMPI_##name(__VA_ARGS__));                                                            \
  }
#define SEND(name, ...) TRACE(name, record_message("send", n, type, peer, tag), __VA_ARGS__)
#define COLLECTIVE(name, ...) TRACE(name, record("collective", 0, 0, 0), __VA_ARGS__)
#define MESSAGE int n, MPI_Datatype type, int peer, int tag, MPI_Comm comm
#define REDUCE const void *in, void *out, int n, MPI_Datatype type, MPI_Op op
#define GATHER const void *in, int n, MPI_Datatype type, void *out, int m, MPI_Datatype to

SEND(Isend, (const void *in, MESSAGE, MPI_Request *r), in, n, type, peer, tag, comm, r)
SEND(Issend, (const void *in, MESSAGE, MPI_Request *r), in, n, type, peer, tag, comm, r)
SEND(Send, (const void *in, MESSAGE), in, n, type, peer, tag, comm)
TRACE(Irecv, record_message("receive", n, type, peer, tag), (void *out, MESSAGE, MPI_Request *r), out, n,
      type, peer, tag, comm, r)
TRACE(Waitall, record("wait", 0, 0, 0), (int n, MPI_Request *r, MPI_Status *s), n, r, s)

COLLECTIVE(Allreduce, (REDUCE, MPI_Comm comm), in, out, n, type, op, comm)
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

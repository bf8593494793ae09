#pragma once

#include "numerics/array.h"
#include "process/communicator.h"

#include <map>

namespace bora::internal
{
/// Sends many scattered parts in one message a neighbour. Both ranks must name their parts in the same order.
class BundledExchange
{
public:
  /// Copies the @p values at once.
  void send(int rank, const double *values, std::size_t count);

  /// Notes where run() shall put the next values from a @p rank.
  void receive(int rank, double *values, std::size_t count);

  /// Moves all parts that were named since the last call. Collective among the ranks that have any.
  void run(const Communicator &ranks);

private:
  /// It keeps its memory from one call to the next.
  struct Neighbour
  {
    Array<double> outgoing;
    Array<double> incoming;
    std::vector<std::pair<double *, std::size_t>> targets;
  };

  std::map<int, Neighbour> neighbours;
};
} // namespace bora::internal

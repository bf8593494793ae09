#include "process/bundled_exchange.h"

#include "process/neighbour_exchange.h"

#include <algorithm>

namespace bora::internal
{
void BundledExchange::send(int rank, const double *values, std::size_t count)
{
  Array<double> &outgoing = neighbours[rank].outgoing;
  outgoing.resize(outgoing.size() + count);
  std::copy_n(values, count, outgoing.data() + outgoing.size() - count);
}

void BundledExchange::receive(int rank, double *values, std::size_t count)
{
  Neighbour &neighbour = neighbours[rank];
  neighbour.targets.emplace_back(values, count);
  neighbour.incoming.resize(neighbour.incoming.size() + count);
}

void BundledExchange::run(const Communicator &ranks)
{
  NeighbourExchange exchange(ranks);
  for (auto &[rank, neighbour] : neighbours) {
    if (!neighbour.incoming.empty())
      exchange.receive(rank, neighbour.incoming.data(), neighbour.incoming.size());
    if (!neighbour.outgoing.empty())
      exchange.send(rank, neighbour.outgoing.data(), neighbour.outgoing.size());
  }
  exchange.wait();

  for (auto &[rank, neighbour] : neighbours) {
    const double *next = neighbour.incoming.data();
    for (const auto &[target, count] : neighbour.targets) {
      std::copy_n(next, count, target);
      next += count;
    }
    neighbour.outgoing.clear();
    neighbour.incoming.clear();
    neighbour.targets.clear();
  }
}
} // namespace bora::internal

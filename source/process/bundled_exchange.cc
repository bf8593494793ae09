#include "process/bundled_exchange.h"

#include "process/neighbour_exchange.h"

namespace bora::internal
{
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
    const std::byte *next = neighbour.incoming.data();
    for (const auto &[target, bytes] : neighbour.targets) {
      std::memcpy(target, next, bytes);
      next += bytes;
    }
    neighbour.outgoing.clear();
    neighbour.incoming.clear();
    neighbour.targets.clear();
  }
}
} // namespace bora::internal

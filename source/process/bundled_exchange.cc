#include "process/bundled_exchange.h"

#include "process/neighbour_exchange.h"

#include <algorithm>
#include <cstring>

namespace bora::internal
{
void BundledExchange::run(const Communicator &ranks)
{
  NeighbourExchange exchange(ranks);
  for (auto &[rank, neighbour] : neighbours) {
    std::size_t expected = 0;
    for (const auto &[target, bytes] : neighbour.targets)
      expected += bytes;
    neighbour.incoming.resize(std::max(neighbour.incoming.size(), expected));
    if (expected > 0)
      exchange.receive(rank, neighbour.incoming.data(), expected);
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
    neighbour.targets.clear();
  }
}
} // namespace bora::internal

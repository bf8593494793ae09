#include "transport/bundled_exchange.h"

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
    for (const Target &target : neighbour.targets)
      expected += target.pieces.count * target.bytes;
    neighbour.incoming.resize(std::max(neighbour.incoming.size(), expected));
    if (expected > 0)
      exchange.receive(rank, neighbour.incoming.data(), expected);
    if (!neighbour.outgoing.empty())
      exchange.send(rank, neighbour.outgoing.data(), neighbour.outgoing.size());
  }
  exchange.wait();

  for (auto &[rank, neighbour] : neighbours) {
    const std::byte *next = neighbour.incoming.data();
    for (const auto &[first, bytes, pieces] : neighbour.targets)
      for (std::size_t piece = 0; piece < pieces.count; ++piece, next += bytes)
        std::memcpy(first + piece * pieces.stride, next, bytes);
    neighbour.outgoing.clear();
    neighbour.targets.clear();
  }
}
} // namespace bora::internal

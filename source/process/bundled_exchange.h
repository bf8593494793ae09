#pragma once

#include "process/communicator.h"

#include <cstddef>
#include <map>
#include <vector>

namespace bora::internal
{
/// Sends many scattered parts in one message a neighbour. Both ranks must name their parts in the same order.
class BundledExchange
{
public:
  /// Copies the @p items at once.
  template <typename Item>
  void send(int rank, const Item *items, std::size_t count)
  {
    const auto *first = reinterpret_cast<const std::byte *>(items);
    std::vector<std::byte> &outgoing = neighbours[rank].outgoing;
    outgoing.insert(outgoing.end(), first, first + count * sizeof(Item));
  }

  /// Notes where run() shall put the next @p items from a @p rank.
  template <typename Item>
  void receive(int rank, Item *items, std::size_t count)
  {
    neighbours[rank].targets.emplace_back(items, count * sizeof(Item));
  }

  /// Moves all parts that were named since the last call. Collective among the ranks that have any.
  void run(const Communicator &ranks);

private:
  /// It keeps its memory from one call to the next.
  struct Neighbour
  {
    std::vector<std::byte> outgoing;
    std::vector<std::byte> incoming;
    std::vector<std::pair<void *, std::size_t>> targets; ///< With their bytes.
  };

  std::map<int, Neighbour> neighbours;
};
} // namespace bora::internal

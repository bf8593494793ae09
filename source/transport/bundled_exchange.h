#pragma once

#include "numerics/array.h"
#include "process/communicator.h"

#include <cstddef>
#include <cstring>
#include <map>
#include <vector>

namespace bora::internal
{
/// Sends many scattered parts in one message a neighbour. Both ranks must name their parts in the same order.
class BundledExchange
{
public:
  /// A part may consist of several equal pieces, which lie `stride` items apart.
  struct Pieces
  {
    std::size_t count;
    std::size_t stride;
  };

  /// Copies the @p items at once. Each piece has @p count of them.
  template <typename Item>
  void send(int rank, const Item *items, std::size_t count, Pieces pieces = {1, 0})
  {
    Array<std::byte> &outgoing = neighbours[rank].outgoing;
    const std::size_t start = outgoing.size();
    const std::size_t bytes = count * sizeof(Item);
    outgoing.resize(start + pieces.count * bytes);
    for (std::size_t piece = 0; piece < pieces.count; ++piece)
      std::memcpy(&outgoing[start + piece * bytes], items + piece * pieces.stride, bytes);
  }

  /// Notes where run() shall put the next @p items from a @p rank.
  template <typename Item>
  void receive(int rank, Item *items, std::size_t count, Pieces pieces = {1, 0})
  {
    neighbours[rank].targets.push_back({reinterpret_cast<std::byte *>(items),
                                        count * sizeof(Item),
                                        {pieces.count, pieces.stride * sizeof(Item)}});
  }

  /// Moves all parts that were named since the last call. Collective among the ranks that have any.
  void run(const Communicator &ranks);

private:
  struct Target
  {
    std::byte *first;
    std::size_t bytes;
    Pieces pieces;
  };

  /// It keeps its memory from one call to the next.
  struct Neighbour
  {
    Array<std::byte> outgoing;
    Array<std::byte> incoming;
    std::vector<Target> targets;
  };

  std::map<int, Neighbour> neighbours;
};
} // namespace bora::internal

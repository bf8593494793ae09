#pragma once

#include "process/communicator.h"

namespace bora::internal
{
/// Messages between ranks that expect them. They travel while the caller works; destruction waits for them.
class NeighbourExchange
{
public:
  explicit NeighbourExchange(const Communicator &ranks) : handle(ranks.get()) {}
  NeighbourExchange(const NeighbourExchange &) = delete;
  NeighbourExchange &operator=(const NeighbourExchange &) = delete;
  ~NeighbourExchange() { wait(); }

  template <typename Item>
  void send(int rank, const Item *items, std::size_t count)
  {
    MPI_Isend(items, static_cast<int>(count * sizeof(Item)), MPI_BYTE, rank, tag, handle,
              &requests.emplace_back());
  }

  template <typename Item>
  void receive(int rank, Item *items, std::size_t count)
  {
    MPI_Irecv(items, static_cast<int>(count * sizeof(Item)), MPI_BYTE, rank, tag, handle,
              &requests.emplace_back());
  }

  void wait()
  {
    if (!requests.empty())
      MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    requests.clear();
  }

private:
  static constexpr int tag = 7101; ///< Outside the range that deal.II uses.
  MPI_Comm handle;
  std::vector<MPI_Request> requests;
};
} // namespace bora::internal

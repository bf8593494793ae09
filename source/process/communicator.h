#pragma once

#include <mpi.h>

#include <cstring>
#include <functional>
#include <map>
#include <string>
#include <type_traits>
#include <vector>

namespace bora::internal
{
/// The few collective operations that Bora needs.
class Communicator
{
public:
  explicit Communicator(MPI_Comm handle = MPI_COMM_WORLD);

  MPI_Comm get() const { return handle; }
  int rank() const { return own_rank; }
  int size() const { return n_ranks; }
  bool is_root() const { return own_rank == 0; }

  double sum(double value) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }
  std::vector<double> sum(std::vector<double> values) const;
  std::vector<double> max(std::vector<double> values) const;

  /// The text of the lowest rank whose text is not empty, or "".
  std::string first_text(const std::string &text) const;

  /// Runs @p work, which must not communicate. If it throws on any rank, the same error is thrown on all.
  void fail_together(const std::function<void()> &work) const;

  /// Runs @p work on the first rank alone; its failure is that of all.
  void on_root(const std::function<void()> &work) const;

  /// The items of all ranks, in the order of the ranks. Each gives equally many.
  template <typename Item>
  std::vector<Item> all_gather(const std::vector<Item> &items) const
  {
    std::vector<Item> all(items.size() * n_ranks);
    const int bytes = static_cast<int>(items.size() * sizeof(Item));
    MPI_Allgather(items.data(), bytes, MPI_BYTE, all.data(), bytes, MPI_BYTE, handle);
    return all;
  }

  /// Sends items to some ranks, which need not expect them. Returns what arrived, by sender.
  template <typename Item>
  std::map<int, std::vector<Item>> send_to_some(const std::map<int, std::vector<Item>> &outgoing) const
  {
    static_assert(std::is_trivially_copyable_v<Item>);
    std::map<unsigned, std::vector<char>> bytes;
    for (const auto &[target, items] : outgoing) {
      const auto *first = reinterpret_cast<const char *>(items.data());
      bytes[target].assign(first, first + items.size() * sizeof(Item));
    }
    std::map<int, std::vector<Item>> incoming;
    for (const auto &[sender, message] : send_bytes(bytes)) {
      std::vector<Item> &items = incoming[static_cast<int>(sender)];
      items.resize(message.size() / sizeof(Item));
      std::memcpy(static_cast<void *>(items.data()), message.data(), message.size());
    }
    return incoming;
  }

private:
  std::map<unsigned, std::vector<char>> send_bytes(std::map<unsigned, std::vector<char>> outgoing) const;

  MPI_Comm handle;
  int own_rank = 0;
  int n_ranks = 1;
};
} // namespace bora::internal

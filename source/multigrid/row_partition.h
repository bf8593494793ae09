#pragma once

#include "process/communicator.h"

#include <cstdint>

namespace bora::internal
{
/// The number of a row or column among those of all ranks.
using GlobalRow = std::int64_t;

/// Which consecutive rows of a vector or matrix each rank holds.
class RowPartition
{
public:
  /// This rank has @p n_own rows. Collective.
  static RowPartition from_own(const Communicator &ranks, GlobalRow n_own);

  /// Cuts @p n_rows into equal *groups* of at most @p group_size, whatever the number of ranks, and gives
  /// each rank whole groups. Work that stays within groups then does not depend on the number of ranks.
  static RowPartition in_groups(const Communicator &ranks, GlobalRow n_rows, GlobalRow group_size);

  const Communicator &communicator() const { return ranks; }
  GlobalRow n_global() const { return first_rows.back(); }
  GlobalRow first() const { return first_rows[ranks.rank()]; }
  int n_own() const { return static_cast<int>(first_rows[ranks.rank() + 1] - first()); }
  bool owns(GlobalRow row) const { return row >= first() && row < first() + n_own(); }
  int owner(GlobalRow row) const;

  /// Where each own group begins among the own rows, and where the last one ends.
  const std::vector<int> &groups() const { return group_starts; }

  /// Tells the owners of the ascending @p rows that this rank wants them. Returns what each rank wants from
  /// this one. Collective.
  std::map<int, std::vector<GlobalRow>> request(const std::vector<GlobalRow> &rows) const;

private:
  Communicator ranks;
  std::vector<GlobalRow> first_rows;
  std::vector<int> group_starts;
};

/// Fetches chosen entries of a distributed vector.
class RowGather
{
public:
  /// @p wanted must ascend. Collective.
  RowGather(const RowPartition &source, const std::vector<GlobalRow> &wanted);

  /// Sets the @p wanted entries from each rank's @p own ones. Collective.
  void apply(const double *own, double *wanted) const;

private:
  struct Receipt
  {
    int rank;
    std::size_t first;
    std::size_t count;
  };

  Communicator ranks;
  std::map<int, std::vector<int>> sent;
  std::vector<Receipt> receipts;
  std::vector<int> kept;
  std::size_t first_kept = 0;
  mutable std::vector<double> outgoing;
};
} // namespace bora::internal

#include "multigrid/row_partition.h"

#include "process/neighbour_exchange.h"

#include <algorithm>

namespace bora::internal
{
RowPartition RowPartition::from_own(const Communicator &ranks, GlobalRow n_own)
{
  RowPartition partition;
  partition.ranks = ranks;
  partition.first_rows = {0};
  for (const GlobalRow count : ranks.all_gather(std::vector{n_own}))
    partition.first_rows.push_back(partition.first_rows.back() + count);
  partition.group_starts = {0, partition.n_own()};
  return partition;
}

RowPartition RowPartition::in_groups(const Communicator &ranks, GlobalRow n_rows, GlobalRow group_size)
{
  const GlobalRow n_groups = std::max<GlobalRow>(1, (n_rows + group_size - 1) / group_size);
  const auto first_group = [&](int rank) { return (rank * n_groups + ranks.size() - 1) / ranks.size(); };
  const auto first_row = [&](GlobalRow group) { return group * n_rows / n_groups; };
  RowPartition partition;
  partition.ranks = ranks;
  for (int rank = 0; rank <= ranks.size(); ++rank)
    partition.first_rows.push_back(first_row(first_group(rank)));
  for (GlobalRow group = first_group(ranks.rank()); group <= first_group(ranks.rank() + 1); ++group)
    partition.group_starts.push_back(static_cast<int>(first_row(group) - partition.first()));
  return partition;
}

int RowPartition::owner(GlobalRow row) const
{
  return static_cast<int>(std::upper_bound(first_rows.begin(), first_rows.end(), row) - first_rows.begin()) -
         1;
}

std::map<int, std::vector<GlobalRow>> RowPartition::request(const std::vector<GlobalRow> &rows) const
{
  std::map<int, std::vector<GlobalRow>> by_owner;
  for (const GlobalRow row : rows)
    if (!owns(row))
      by_owner[owner(row)].push_back(row);
  return ranks.send_to_some(by_owner);
}

RowGather::RowGather(const RowPartition &source, const std::vector<GlobalRow> &wanted)
    : ranks(source.communicator())
{
  for (const auto &[rank, rows] : source.request(wanted)) {
    for (const GlobalRow row : rows)
      sent[rank].push_back(static_cast<int>(row - source.first()));
    outgoing.resize(outgoing.size() + rows.size());
  }
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    first_kept += wanted[i] < source.first() ? 1 : 0;
    if (source.owns(wanted[i]))
      kept.push_back(static_cast<int>(wanted[i] - source.first()));
    else if (const int rank = source.owner(wanted[i]); !receipts.empty() && receipts.back().rank == rank)
      ++receipts.back().count;
    else
      receipts.push_back({rank, i, 1});
  }
}

void RowGather::apply(const double *own, double *wanted) const
{
  const auto copy = [own](const std::vector<int> &rows, double *target) {
    return std::transform(rows.begin(), rows.end(), target, [own](int row) { return own[row]; });
  };
  NeighbourExchange exchange(ranks);
  for (const Receipt &receipt : receipts)
    exchange.receive(receipt.rank, wanted + receipt.first, receipt.count);
  double *message = outgoing.data();
  for (const auto &[rank, rows] : sent) {
    double *end = copy(rows, message);
    exchange.send(rank, message, rows.size());
    message = end;
  }
  copy(kept, wanted + first_kept);
}
} // namespace bora::internal

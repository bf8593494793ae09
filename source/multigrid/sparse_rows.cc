#include "multigrid/sparse_rows.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace bora::internal
{
namespace
{
/// The own columns, and the foreign ones that @p rows use, ascending.
std::vector<GlobalRow> own_and_foreign(const SparseRows &rows, const RowPartition &columns)
{
  std::vector<GlobalRow> known = rows.foreign_columns(columns);
  const auto own = known.insert(std::lower_bound(known.begin(), known.end(), columns.first()),
                                columns.n_own(), GlobalRow{0});
  std::iota(own, own + columns.n_own(), columns.first());
  return known;
}
} // namespace

SparseRows::SparseRows(RowPartition rows, std::vector<Entry> entries) : partition(std::move(rows))
{
  std::map<int, std::vector<Entry>> outgoing;
  const auto foreign = std::partition(entries.begin(), entries.end(),
                                      [&](const Entry &entry) { return partition.owns(entry.row); });
  std::for_each(foreign, entries.end(),
                [&](const Entry &entry) { outgoing[partition.owner(entry.row)].push_back(entry); });
  entries.erase(foreign, entries.end());
  for (const auto &[rank, incoming] : partition.communicator().send_to_some(outgoing))
    entries.insert(entries.end(), incoming.begin(), incoming.end());

  // A counting sort by row.
  std::vector<std::size_t> next(partition.n_own() + 1, 0);
  for (const Entry &entry : entries)
    ++next[entry.row - partition.first() + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Term> by_row(entries.size());
  for (const Entry &entry : entries)
    by_row[next[entry.row - partition.first()]++] = entry.term;

  std::vector<Term> parts;
  for (int row = 0; row < partition.n_own(); ++row) {
    parts.assign(by_row.data() + (row == 0 ? 0 : next[row - 1]), by_row.data() + next[row]);
    append(parts);
  }
}

void SparseRows::append(std::vector<Term> &parts)
{
  std::sort(parts.begin(), parts.end(), [](const Term &a, const Term &b) {
    return std::tie(a.column, a.value) < std::tie(b.column, b.value);
  });
  for (const Term &part : parts)
    if (terms.size() > starts.back() && terms.back().column == part.column)
      terms.back().value += part.value;
    else
      terms.push_back(part);
  starts.push_back(terms.size());
}

std::vector<GlobalRow> SparseRows::foreign_columns(const RowPartition &columns) const
{
  std::vector<GlobalRow> foreign;
  for (const Term &term : terms)
    if (!columns.owns(term.column))
      foreign.push_back(term.column);
  std::sort(foreign.begin(), foreign.end());
  foreign.erase(std::unique(foreign.begin(), foreign.end()), foreign.end());
  return foreign;
}

SparseRows SparseRows::times(const SparseRows &right) const
{
  const RowPartition &inner = right.rows();
  std::map<int, std::vector<Entry>> replies;
  for (const auto &[rank, wanted] : inner.request(foreign_columns(inner)))
    for (const GlobalRow row : wanted)
      for (const Term &term : right[static_cast<int>(row - inner.first())])
        replies[rank].push_back({row, term});
  std::map<GlobalRow, std::vector<Term>> fetched;
  for (const auto &[rank, entries] : inner.communicator().send_to_some(replies))
    for (const Entry &entry : entries)
      fetched[entry.row].push_back(entry.term);
  const auto right_row = [&](GlobalRow row) -> Row {
    if (inner.owns(row))
      return right[static_cast<int>(row - inner.first())];
    const std::vector<Term> &copy = fetched[row];
    return {copy.data(), copy.data() + copy.size()};
  };

  SparseRows product(partition);
  std::vector<Term> sums;
  for (int row = 0; row < partition.n_own(); ++row) {
    sums.clear();
    for (const Term &a : (*this)[row])
      for (const Term &b : right_row(a.column)) {
        auto sum =
            std::find_if(sums.begin(), sums.end(), [&](const Term &t) { return t.column == b.column; });
        if (sum == sums.end())
          sum = sums.insert(sum, {b.column, 0});
        sum->value += a.value * b.value;
      }
    product.append(sums);
  }
  return product;
}

SparseRows SparseRows::transposed(const RowPartition &columns) const
{
  std::vector<Entry> entries;
  entries.reserve(terms.size());
  for (int row = 0; row < partition.n_own(); ++row)
    for (const Term &term : (*this)[row])
      entries.push_back({term.column, {partition.first() + row, term.value}});
  return {columns, std::move(entries)};
}

SparseMatrix::SparseMatrix(const SparseRows &rows, const RowPartition &columns)
    : known_columns(own_and_foreign(rows, columns)), gather(columns, known_columns),
      known_x(known_columns.size())
{
  const auto search = [&](GlobalRow column) {
    return std::lower_bound(known_columns.begin(), known_columns.end(), column) - known_columns.begin();
  };
  const GlobalRow own_shift = search(columns.first()) - columns.first();
  for (int row = 0; row < rows.rows().n_own(); ++row) {
    for (const SparseRows::Term &term : rows[row]) {
      places.push_back(
          static_cast<int>(columns.owns(term.column) ? term.column + own_shift : search(term.column)));
      values.push_back(term.value);
    }
    starts.push_back(static_cast<int>(values.size()));
  }
}

void SparseMatrix::multiply(const double *base, double factor, const double *x, double *result) const
{
  gather.apply(x, known_x.data());
  for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; ++k)
      sum += values[k] * known_x[places[k]];
    result[row] = (base == nullptr ? 0 : base[row]) + factor * sum;
  }
}
} // namespace bora::internal

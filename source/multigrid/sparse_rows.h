#pragma once

#include "multigrid/row_partition.h"

namespace bora::internal
{
/**
 * This rank's rows of a distributed sparse matrix, in the form that suits building it. Each entry is summed
 * in an order that does not depend on the ranks, so that it is the same to the last bit on any number of
 * them.
 */
class SparseRows
{
public:
  struct Term
  {
    GlobalRow column;
    double value;
  };

  struct Entry
  {
    GlobalRow row;
    Term term;
  };

  /// One row's terms, by ascending column.
  struct Row
  {
    const Term *first;
    const Term *last;

    const Term *begin() const { return first; }
    const Term *end() const { return last; }
  };

  /// Has no rows until they are appended.
  explicit SparseRows(RowPartition rows) : partition(std::move(rows)) {}

  /// Adds up all ranks' @p entries. Collective.
  SparseRows(RowPartition rows, std::vector<Entry> entries);

  /// Appends the next own row. Sorts @p parts, and adds up those of one column.
  void append(std::vector<Term> &parts);

  const RowPartition &rows() const { return partition; }
  Row operator[](int own_row) const
  {
    return {terms.data() + starts[own_row], terms.data() + starts[own_row + 1]};
  }

  /// The ascending columns that have a term on this rank, but are other ranks' rows in @p columns.
  std::vector<GlobalRow> foreign_columns(const RowPartition &columns) const;

  /// Both are collective.
  SparseRows times(const SparseRows &right) const;
  SparseRows transposed(const RowPartition &columns) const;

private:
  RowPartition partition;
  std::vector<std::size_t> starts{0};
  std::vector<Term> terms;
};

/// A distributed sparse matrix, in the form that suits products with vectors.
class SparseMatrix
{
public:
  /// @p columns tells how the vectors that it multiplies are distributed. Collective.
  SparseMatrix(const SparseRows &rows, const RowPartition &columns);

  /// Sets `result = base + factor * matrix * x`, where no @p base means zero. Collective.
  void multiply(const double *base, double factor, const double *x, double *result) const;

private:
  std::vector<GlobalRow> known_columns;
  RowGather gather;
  std::vector<int> starts{0};
  std::vector<int> places; ///< Of each value's column, among the known ones.
  std::vector<double> values;
  mutable std::vector<double> known_x;
};
} // namespace bora::internal

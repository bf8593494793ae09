#pragma once

#include <vector>

namespace bora::internal
{
/// The rows of a reduced grid, which have the given @p lengths and go round the globe from one meridian, each
/// filled up to @p n_columns. Empty if the number of @p values does not fit.
std::vector<double> filled_rows(const std::vector<double> &values, const std::vector<double> &lengths,
                                std::size_t n_columns);
} // namespace bora::internal

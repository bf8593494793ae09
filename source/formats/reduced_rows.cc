#include "formats/reduced_rows.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
std::vector<double> filled_rows(const std::vector<double> &values, const std::vector<double> &lengths,
                                std::size_t n_columns)
{
  if (*std::min_element(lengths.begin(), lengths.end()) < 1 ||
      std::accumulate(lengths.begin(), lengths.end(), 0.) != static_cast<double>(values.size()))
    return {};
  std::vector<double> filled;
  const double *row = values.data();
  for (const double row_length : lengths) {
    const auto length = static_cast<std::size_t>(row_length);
    for (std::size_t i = 0; i < n_columns; ++i) {
      const std::size_t west = i * length / n_columns;
      const double share = static_cast<double>(i * length % n_columns) / static_cast<double>(n_columns);
      filled.push_back(share == 0 ? row[west] : (1 - share) * row[west] + share * row[(west + 1) % length]);
    }
    row += length;
  }
  return filled;
}
} // namespace bora::internal

#include "regridding/level_fields.h"

#include <algorithm>
#include <array>

namespace bora::internal
{
namespace
{
constexpr int width = 6;
using Line = std::array<double, width>;

Line lagrange_weights(const Line &knots, double x)
{
  Line weights{};
  for (int i = 0; i < width; ++i) {
    double numerator = 1;
    double denominator = 1;
    for (int j = 0; j < width; ++j)
      if (j != i) {
        numerator *= x - knots[j];
        denominator *= knots[i] - knots[j];
      }
    weights[i] = numerator / denominator;
  }
  return weights;
}

/// The points around a place, and their weights.
class Stencil
{
public:
  Stencil(const GlobalField &grid, const Place &place, Parity parity)
  {
    const auto n_rows = static_cast<int>(grid.latitudes.size());
    const auto is_pole = [&](int row) { return std::abs(grid.latitudes[row]) > pi / 2 - 1e-6 ? 1 : 0; };
    const auto next_row =
        static_cast<int>(std::upper_bound(grid.latitudes.begin(), grid.latitudes.end(), place.latitude) -
                         grid.latitudes.begin());
    Line latitudes{};
    std::array<int, width> rows{};
    std::array<bool, width> is_beyond{};
    for (int j = 0; j < width; ++j) {
      const int row = next_row - width / 2 + j;
      is_beyond[j] = row < 0 || row >= n_rows;
      rows[j] = row < 0         ? is_pole(0) - 1 - row
                : row >= n_rows ? 2 * n_rows - 1 - is_pole(n_rows - 1) - row
                                : row;
      rows[j] = std::clamp(rows[j], 0, n_rows - 1);
      latitudes[j] =
          is_beyond[j] ? std::copysign(pi, row) - grid.latitudes[rows[j]] : grid.latitudes[rows[j]];
    }
    const Line meridional = lagrange_weights(latitudes, place.latitude);

    const std::size_t n = grid.n_longitudes;
    for (int j = 0; j < width; ++j) {
      const double turns = (place.longitude - grid.first_longitude) / (2 * pi) + (is_beyond[j] ? 0.5 : 0);
      const double position = (turns - std::floor(turns)) * static_cast<double>(n);
      const auto west = static_cast<std::size_t>(position);
      const Line zonal = lagrange_weights({-2, -1, 0, 1, 2, 3}, position - static_cast<double>(west));
      const double sign = is_beyond[j] && parity == Parity::wind_component ? -1 : 1;
      for (int i = 0; i < width; ++i)
        points[j * width + i] = {rows[j] * n + (west + n + i - 2) % n, sign * meridional[j] * zonal[i]};
    }
  }

  double operator()(const GlobalField &field) const
  {
    double sum = 0;
    for (const auto &[index, weight] : points)
      sum += weight * field.values[index];
    return sum;
  }

private:
  std::array<std::pair<std::size_t, double>, std::size_t{width} * width> points;
};
} // namespace

bool have_one_grid(const GlobalField &a, const GlobalField &b)
{
  return a.n_longitudes == b.n_longitudes && a.first_longitude == b.first_longitude &&
         a.latitudes == b.latitudes;
}

std::vector<double> column_at(const LevelFields &levels, const Place &place, Parity parity)
{
  std::vector<double> column(levels.size());
  for (std::size_t k = 0; k < levels.size();) {
    const GlobalField &grid = levels[k];
    const Stencil stencil(grid, place, parity);
    for (; k < levels.size() && have_one_grid(levels[k], grid); ++k)
      column[k] = stencil(levels[k]);
  }
  return column;
}

double value_at(const GlobalField &field, const Place &place)
{
  return Stencil(field, place, Parity::scalar)(field);
}
} // namespace bora::internal

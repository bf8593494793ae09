#include "regridding/global_field.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The sines of the latitudes that bound the rows, from -1 to 1.
std::vector<double> row_edges(const GlobalField &field)
{
  std::vector<double> edges{-1};
  for (std::size_t row = 1; row < field.latitudes.size(); ++row)
    edges.push_back(std::sin((field.latitudes[row - 1] + field.latitudes[row]) / 2));
  edges.push_back(1);
  return edges;
}

/// The longitudes that bound the columns, for @p turns times around the globe.
std::vector<double> column_edges(const GlobalField &field, std::size_t turns, double shift)
{
  std::vector<double> edges(turns * field.n_longitudes + 1);
  for (std::size_t i = 0; i < edges.size(); ++i)
    edges[i] = shift + field.first_longitude + (static_cast<double>(i) - 0.5) * field.longitude_spacing();
  return edges;
}

/// The @p share of an interval of a coarse partition that one of a fine partition covers.
struct Overlap
{
  std::size_t fine;
  std::size_t coarse;
  double share;
};

std::vector<Overlap> overlaps(const std::vector<double> &fine, const std::vector<double> &coarse)
{
  std::vector<Overlap> result;
  for (std::size_t i = 0, k = 0; i + 1 < fine.size() && k + 1 < coarse.size();
       ++(fine[i + 1] < coarse[k + 1] ? i : k)) {
    const double length = std::min(fine[i + 1], coarse[k + 1]) - std::max(fine[i], coarse[k]);
    if (length > 0)
      result.push_back({i, k, length / (coarse[k + 1] - coarse[k])});
  }
  return result;
}

/// The means over 2 @p n_rows × @p n_rows equal boxes.
GlobalField box_means(const GlobalField &field, std::size_t n_rows)
{
  GlobalField means = sample_globally(n_rows, [](const Place &) { return 0.; });
  const std::vector<Overlap> columns = overlaps(column_edges(field, 3, -2 * pi), column_edges(means, 1, 0));
  for (const Overlap &row : overlaps(row_edges(field), row_edges(means)))
    for (const Overlap &column : columns)
      means.values[row.coarse * means.n_longitudes + column.coarse] +=
          row.share * column.share *
          field.values[row.fine * field.n_longitudes + column.fine % field.n_longitudes];
  return means;
}
} // namespace

GlobalField sample_globally(std::size_t n_latitudes, const std::function<double(const Place &)> &function)
{
  const double spacing = pi / static_cast<double>(n_latitudes);
  GlobalField field{spacing / 2, 2 * n_latitudes, {}, std::vector<double>(2 * n_latitudes * n_latitudes)};
  for (std::size_t row = 0; row < n_latitudes; ++row)
    field.latitudes.push_back((static_cast<double>(row) + 0.5) * spacing - pi / 2);
  for (std::size_t i = 0; i < field.values.size(); ++i)
    field.values[i] = function(field.place(i));
  return field;
}

GlobalField averaged(const GlobalField &field, double angle)
{
  const double row_spacing = pi / static_cast<double>(field.latitudes.size());
  if (1.5 * std::min(field.longitude_spacing(), row_spacing) > angle)
    return field;
  constexpr std::size_t fewest_rows = 12;
  const GlobalField boxes =
      box_means(field, std::max(static_cast<std::size_t>(std::lround(pi / angle)), fewest_rows));

  // Toward the poles the boxes narrow, so each takes in its neighbours. Beyond 20° of longitude that would
  // weaken a wind that crosses the pole.
  const std::size_t n = boxes.n_longitudes;
  const double widest = std::max(20 * radians_per_degree / boxes.longitude_spacing(), 1.);
  GlobalField means = boxes;
  for (std::size_t row = 0; row < boxes.latitudes.size(); ++row) {
    const double width = std::min(1 / std::cos(boxes.latitudes[row]), widest);
    const double *values = &boxes.values[row * n];
    for (std::size_t shift = 1; static_cast<double>(shift) < (width + 1) / 2; ++shift) {
      const double share = std::min((width + 1) / 2 - static_cast<double>(shift), 1.) / width;
      for (std::size_t i = 0; i < n; ++i)
        means.values[row * n + i] +=
            share * (values[(i + shift) % n] + values[(i + n - shift) % n] - 2 * values[i]);
    }
  }
  return means;
}

GlobalField rows_near(const GlobalField &field, const Range &latitudes, std::size_t margin)
{
  const std::vector<double> &all = field.latitudes;
  const std::size_t first = std::lower_bound(all.begin(), all.end(), latitudes.lowest) - all.begin();
  const std::size_t end = std::upper_bound(all.begin(), all.end(), latitudes.highest) - all.begin();
  GlobalField part{field.first_longitude, field.n_longitudes, {}, {}};
  for (std::size_t row = 0; row < all.size(); ++row)
    if (row < margin || row + margin >= all.size() || (row + margin >= first && row < end + margin)) {
      const double *values = &field.values[row * field.n_longitudes];
      part.latitudes.push_back(all[row]);
      part.values.insert(part.values.end(), values, values + field.n_longitudes);
    }
  part.values.shrink_to_fit();
  return part;
}

double global_mean(const GlobalField &field)
{
  const GlobalField hemispheres = box_means(field, 1);
  return (hemispheres.values[0] + hemispheres.values[1]) / 2;
}

GlobalField smoothed(GlobalField field, double angle)
{
  if (angle < 1e-7) // Under a metre on Earth: round-off in the distances would be larger.
    return field;
  // The work grows as the fourth power of the resolution, and boxes this narrow cost little accuracy.
  const double box = angle / 3;
  if (1.5 * field.longitude_spacing() < box)
    field = box_means(field, static_cast<std::size_t>(pi / box) + 1);

  const std::size_t n = field.n_longitudes;
  const double reach = 4.5 * angle;
  const std::vector<double> edges = row_edges(field);
  GlobalField result = field;
  std::vector<double> twice(2 * n); // A row, repeated so that shifts need no wrapping.
  for (std::size_t row = 0; row < field.latitudes.size(); ++row) {
    double *sums = &result.values[row * n];
    std::fill_n(sums, n, 0.);
    double total = 0;
    for (std::size_t other = 0; other < field.latitudes.size(); ++other) {
      const double gap = field.latitudes[row] - field.latitudes[other];
      if (std::abs(gap) > reach)
        continue;
      std::copy_n(&field.values[other * n], n, twice.data());
      std::copy_n(&field.values[other * n], n, twice.data() + n);
      const double meridional = 2 * std::sin(gap / 2);
      const double radii = std::cos(field.latitudes[row]) * std::cos(field.latitudes[other]);
      for (std::size_t shift = 0; 2 * shift <= n; ++shift) {
        const double zonal = 2 * std::sin(static_cast<double>(shift) * field.longitude_spacing() / 2);
        const double chord_squared = meridional * meridional + radii * zonal * zonal;
        if (chord_squared > reach * reach)
          break;
        const double share = shift == 0 || 2 * shift == n ? 0.5 : 1; // East and west are then one column.
        const double weight =
            share * (edges[other + 1] - edges[other]) * std::exp(-chord_squared / (2 * angle * angle));
        total += 2 * weight;
        for (std::size_t i = 0; i < n; ++i)
          sums[i] += weight * (twice[i + shift] + twice[i + n - shift]);
      }
    }
    for (std::size_t i = 0; i < n; ++i)
      sums[i] /= total;
  }
  return result;
}
} // namespace bora::internal

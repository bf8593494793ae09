#include "regridding/local_means.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The bounds of the boxes around some @p centres.
std::vector<double> box_edges(const std::vector<double> &centres)
{
  std::vector<double> edges{1.5 * centres[0] - 0.5 * centres[1]};
  for (std::size_t i = 1; i < centres.size(); ++i)
    edges.push_back((centres[i - 1] + centres[i]) / 2);
  edges.push_back(2 * centres.back() - edges.back());
  return edges;
}

double mean_gap(const std::vector<double> &centres)
{
  return (centres.back() - centres.front()) / static_cast<double>(centres.size() - 1);
}
} // namespace

bool WindowField::covers(const Place &place) const
{
  const auto is_within = [](const std::vector<double> &centres, double offset_from_middle) {
    return 2 * std::abs(offset_from_middle) <= centres.back() - centres.front() + 1.001 * mean_gap(centres);
  };
  return is_within(longitudes,
                   std::remainder(place.longitude - (longitudes.front() + longitudes.back()) / 2, 2 * pi)) &&
         is_within(latitudes, place.latitude - (latitudes.front() + latitudes.back()) / 2);
}

WindowField as_window(GlobalField field)
{
  std::vector<double> longitudes;
  for (std::size_t i = 0; i < field.n_longitudes; ++i)
    longitudes.push_back(field.place(i).longitude);
  return {longitudes, std::move(field.latitudes), std::move(field.values)};
}

LocalMeans::Axis LocalMeans::Axis::in_pairs() const
{
  Axis pairs{std::vector<double>((centres.size() + 1) / 2), std::vector<double>((centres.size() + 1) / 2)};
  for (std::size_t i = 0; i < centres.size(); ++i)
    pairs.weights[i / 2] += weights[i];
  for (std::size_t i = 0; i < centres.size(); ++i)
    pairs.centres[i / 2] += weights[i] / pairs.weights[i / 2] * centres[i];
  return pairs;
}

LocalMeans::LocalMeans(WindowField field)
{
  const double widest = std::cos(std::clamp(0., field.latitudes.front(), field.latitudes.back()));
  Grid &first =
      grids.emplace_back(Grid{{field.longitudes, {}},
                              {field.latitudes, {}},
                              std::max(mean_gap(field.latitudes), widest * mean_gap(field.longitudes)),
                              {field.values.begin(), field.values.end()}});
  field.values = {};
  const std::vector<double> meridians = box_edges(field.longitudes);
  for (std::size_t i = 1; i < meridians.size(); ++i)
    first.columns.weights.push_back(meridians[i] - meridians[i - 1]);
  const std::vector<double> parallels = box_edges(field.latitudes);
  for (std::size_t i = 1; i < parallels.size(); ++i)
    first.rows.weights.push_back(std::sin(std::min(parallels[i], pi / 2)) -
                                 std::sin(std::max(parallels[i - 1], -pi / 2)));

  while (grids.back().rows.centres.size() > 8) {
    const Grid &fine = grids.back();
    Grid coarse{fine.columns.in_pairs(), fine.rows.in_pairs(), 2 * fine.spacing, {}};
    const std::size_t n = fine.columns.centres.size();
    coarse.values.resize(coarse.columns.centres.size() * coarse.rows.centres.size());
    for (std::size_t row = 0; row < fine.rows.centres.size(); ++row)
      for (std::size_t column = 0; column < n; ++column)
        coarse.values[row / 2 * coarse.columns.centres.size() + column / 2] += static_cast<float>(
            fine.rows.weights[row] / coarse.rows.weights[row / 2] * fine.columns.weights[column] /
            coarse.columns.weights[column / 2] * fine.values[row * n + column]);
    grids.push_back(std::move(coarse));
  }
}

double LocalMeans::operator()(const Place &place, double angle) const
{
  angle = std::max(angle, narrowest());
  auto grid = grids.begin();
  while (grid + 1 != grids.end() && 1.25 * (grid + 1)->spacing < angle)
    ++grid;
  // The boxes' own averaging counts toward the width.
  const double variance =
      angle * angle - (std::pow(grid->spacing, 2) - std::pow(grids.front().spacing, 2)) / 12;
  const double reach = 4.5 * std::sqrt(variance);

  const auto within = [](const Axis &axis, double middle, double radius) {
    const auto index = [&](double at) {
      return std::lower_bound(axis.centres.begin(), axis.centres.end(), at) - axis.centres.begin();
    };
    return std::pair(index(middle - radius), index(middle + radius));
  };
  const double half_width =
      std::abs(place.latitude) + reach < pi / 2 ? std::asin(std::sin(reach) / std::cos(place.latitude)) : pi;
  const double middle = grid->columns.centres[grid->columns.centres.size() / 2];
  std::vector<std::pair<std::size_t, double>> columns; // Each with its squared chord on the equator.
  for (const double turn : {-2 * pi, 0., 2 * pi}) {
    const double longitude = middle + std::remainder(place.longitude - middle, 2 * pi) + turn;
    for (auto [column, end] = within(grid->columns, longitude, half_width); column < end; ++column)
      columns.emplace_back(column,
                           std::pow(2 * std::sin((grid->columns.centres[column] - longitude) / 2), 2));
  }

  double sum = 0;
  double total = 0;
  for (auto [row, end] = within(grid->rows, place.latitude, reach); row < end; ++row) {
    const double meridional = std::pow(2 * std::sin((grid->rows.centres[row] - place.latitude) / 2), 2);
    const double radii = std::cos(place.latitude) * std::cos(grid->rows.centres[row]);
    for (const auto &[column, zonal] : columns)
      if (const double chord_squared = meridional + radii * zonal; chord_squared < reach * reach) {
        const double weight = grid->rows.weights[row] * grid->columns.weights[column] *
                              std::exp(-chord_squared / (2 * variance));
        sum += weight * grid->values[row * grid->columns.centres.size() + column];
        total += weight;
      }
  }
  return sum / total;
}
} // namespace bora::internal

#include "regridding/global_spline.h"

#include "numerics/cubic_spline.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The derivatives by longitude of the splines through the rows.
std::vector<double> zonal_slopes(const GlobalField &field)
{
  std::vector<double> longitudes(field.n_longitudes);
  for (std::size_t i = 0; i < longitudes.size(); ++i)
    longitudes[i] = field.place(i).longitude;
  std::vector<double> slopes;
  slopes.reserve(field.values.size());
  const auto length = static_cast<std::ptrdiff_t>(field.n_longitudes);
  for (auto row = field.values.begin(); row != field.values.end(); row += length) {
    const std::vector<double> of_row = periodic_spline_slopes(longitudes, {row, row + length}, 2 * pi);
    slopes.insert(slopes.end(), of_row.begin(), of_row.end());
  }
  return slopes;
}

/// The two columns around a longitude, and their hermite_weights().
struct ZonalInterval
{
  std::size_t west;
  std::size_t east;
  std::array<double, 4> weights;
};

/// @p angle is measured from the first of @p n columns.
ZonalInterval locate(double angle, std::size_t n)
{
  const double spacing = 2 * pi / static_cast<double>(n);
  const double turns = angle / (2 * pi);
  const double position = (turns - std::floor(turns)) * static_cast<double>(n);
  const std::size_t west = std::min(static_cast<std::size_t>(position), n - 1);
  return {west, west + 1 < n ? west + 1 : 0,
          hermite_weights((position - static_cast<double>(west)) * spacing, spacing)};
}

bool is_pole(double latitude)
{
  return std::abs(latitude) > pi / 2 - 1e-6;
}

/// The splines along the great circles that join each meridian of a field to the opposite one.
class GreatCircles
{
public:
  /// @p parity is -1 for a wind component, whose direction flips across a pole.
  explicit GreatCircles(const GlobalField &field, double parity = 1)
      : field(field), parity(parity), angles(field.latitudes)
  {
    for (std::size_t row = field.latitudes.size(); row-- > 0;)
      if (!is_pole(field.latitudes[row])) {
        far_rows.push_back(row);
        angles.push_back(pi - field.latitudes[row]);
      }
    if (field.n_longitudes % 2 == 1)
      row_slopes = zonal_slopes(field);
  }

  /// The derivatives by latitude, starting with the rows of @p column.
  std::vector<double> slopes(std::size_t column) const
  {
    return periodic_spline_slopes(angles, values(column), 2 * pi);
  }

  /// The spline of @p column, as a function of latitude from pole to pole.
  CubicSpline meridian(std::size_t column) const
  {
    const auto closed = [](std::vector<double> items, double period) {
      items.insert(items.begin(), items.back() - period);
      return items;
    };
    return {closed(angles, 2 * pi), closed(values(column), 0), closed(slopes(column), 0)};
  }

private:
  std::vector<double> values(std::size_t column) const
  {
    const std::size_t n = field.n_longitudes;
    std::vector<double> circle;
    circle.reserve(angles.size());
    for (std::size_t row = 0; row < field.latitudes.size(); ++row)
      circle.push_back(field.values[row * n + column]);
    for (const std::size_t row : far_rows) {
      // With an odd number of columns, the opposite meridian lies midway between two.
      const std::size_t west = row * n + (column + n / 2) % n;
      const std::size_t east = row * n + (column + (n + 1) / 2) % n;
      const double bulge =
          west == east ? 0 : field.longitude_spacing() * (row_slopes[west] - row_slopes[east]) / 8;
      circle.push_back(parity * ((field.values[west] + field.values[east]) / 2 + bulge));
    }
    return circle;
  }

  const GlobalField &field;
  double parity;
  std::vector<double> angles;
  std::vector<std::size_t> far_rows;
  std::vector<double> row_slopes;
};

/// @p field with a constant row at each pole: the mean of what the meridians give there.
GlobalField with_poles(const GlobalField &field)
{
  const std::size_t n = field.n_longitudes;
  const GreatCircles circles(field);
  double south = 0;
  double north = 0;
  for (std::size_t column = 0; column < n; ++column) {
    const CubicSpline meridian = circles.meridian(column);
    south += meridian(-pi / 2);
    north += meridian(pi / 2);
  }

  GlobalField result{
      field.first_longitude, n, {-pi / 2}, std::vector<double>(n, south / static_cast<double>(n))};
  for (std::size_t row = 0; row < field.latitudes.size(); ++row)
    if (!is_pole(field.latitudes[row])) {
      result.latitudes.push_back(field.latitudes[row]);
      result.values.insert(result.values.end(), &field.values[row * n], &field.values[row * n] + n);
    }
  result.latitudes.push_back(pi / 2);
  result.values.insert(result.values.end(), n, north / static_cast<double>(n));
  return result;
}

/// One component of a wind on the grid of @p target, interpolated first in latitude, then in longitude.
GlobalField moved_component(const GlobalField &component, GlobalField target)
{
  const std::size_t n = component.n_longitudes;
  if (n == target.n_longitudes && component.first_longitude == target.first_longitude &&
      component.latitudes == target.latitudes)
    return component;

  GlobalField rows{component.first_longitude, n, target.latitudes,
                   std::vector<double>(n * target.latitudes.size())};
  const GreatCircles circles(component, -1);
  for (std::size_t column = 0; column < n; ++column) {
    const CubicSpline meridian = circles.meridian(column);
    for (std::size_t row = 0; row < rows.latitudes.size(); ++row)
      rows.values[row * n + column] = meridian(rows.latitudes[row]);
  }
  const std::vector<double> slopes = zonal_slopes(rows);
  for (std::size_t i = 0; i < target.values.size(); ++i) {
    const auto [west, east, w] = locate(target.place(i).longitude - rows.first_longitude, n);
    const std::size_t row = i / target.n_longitudes * n;
    target.values[i] = w[0] * rows.values[row + west] + w[1] * slopes[row + west] +
                       w[2] * rows.values[row + east] + w[3] * slopes[row + east];
  }
  return target;
}
} // namespace

GlobalSpline::GlobalSpline(const GlobalField &field)
    : first_longitude(field.first_longitude), n_columns(field.n_longitudes)
{
  const GlobalField values = with_poles(field);
  latitudes = values.latitudes;

  GlobalField by_latitude = values;
  const GreatCircles circles(values);
  for (std::size_t column = 0; column < n_columns; ++column) {
    const std::vector<double> slopes = circles.slopes(column);
    for (std::size_t row = 0; row < latitudes.size(); ++row)
      by_latitude.values[row * n_columns + column] = slopes[row];
  }

  const std::vector<double> by_longitude = zonal_slopes(values);
  const std::vector<double> by_both = zonal_slopes(by_latitude);
  nodes.resize(values.values.size());
  for (std::size_t i = 0; i < nodes.size(); ++i)
    nodes[i] = {Jet{values.values[i], by_longitude[i]}, Jet{by_latitude.values[i], by_both[i]}};
}

double GlobalSpline::operator()(const Place &place) const
{
  const ZonalInterval zonal = locate(place.longitude - first_longitude, n_columns);
  const std::size_t row = knot_interval(latitudes, place.latitude);
  const auto meridional =
      hermite_weights(place.latitude - latitudes[row], latitudes[row + 1] - latitudes[row]);
  double sum = 0;
  for (std::size_t k = 0; k < meridional.size(); ++k) {
    const Jet &west = nodes[(row + k / 2) * n_columns + zonal.west][k % 2];
    const Jet &east = nodes[(row + k / 2) * n_columns + zonal.east][k % 2];
    const auto &w = zonal.weights;
    sum += meridional[k] * (w[0] * west[0] + w[1] * west[1] + w[2] * east[0] + w[3] * east[1]);
  }
  return sum;
}

GlobalWind::GlobalWind(const GlobalField &eastward, const GlobalField &northward)
{
  const GlobalField v = moved_component(northward, eastward);
  std::array<GlobalField, 3> parts{eastward, eastward, eastward};
  for (std::size_t i = 0; i < v.values.size(); ++i) {
    const Place place = v.place(i);
    const Vector3 velocity = eastward.values[i] * place.east() + v.values[i] * place.north();
    parts[0].values[i] = velocity.x;
    parts[1].values[i] = velocity.y;
    parts[2].values[i] = velocity.z;
  }
  x = GlobalSpline(parts[0]);
  y = GlobalSpline(parts[1]);
  z = GlobalSpline(parts[2]);
}
} // namespace bora::internal

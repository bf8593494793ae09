#include "analyses/climatology.h"

#include <bora/base/installation.h>

#include "formats/netcdf_encoding.h"
#include "numerics/cubic_spline.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Two neighbours along an axis, and the share of the second.
struct Between
{
  std::array<std::size_t, 2> points;
  double share;

  double weight(int side) const { return side == 0 ? 1 - share : share; }
};

Between on_line(const std::vector<double> &knots, double x)
{
  const std::size_t k = knot_interval(knots, x);
  return {{k, k + 1}, std::clamp((x - knots[k]) / (knots[k + 1] - knots[k]), 0., 1.)};
}

/// Among @p n points, of which the first lies at 0 @p turns.
Between on_circle(std::size_t n, double turns)
{
  const double at = (turns - std::floor(turns)) * static_cast<double>(n);
  const auto k = static_cast<std::size_t>(at);
  return {{k % n, (k + 1) % n}, at - static_cast<double>(k)};
}
} // namespace

Climatology::Climatology(const std::string &file, const std::string &name)
{
  const NetcdfSource source(resource_folder() + "/data/" + file);
  const NetcdfSource::Variable &variable = source.variable(name);
  for (int d = 0; d < 2; ++d)
    axes[d] = NetcdfEncoding::read_coordinate(source, source.variable(variable.dimensions[d + 1].name));
  is_map = variable.dimensions[2].name == "longitude";
  std::vector<double> all = source.read(variable, {0, 0, 0}, {12, axes[0].size(), axes[1].size()});
  NetcdfEncoding(source, variable).decode(all, axes[1].size());
  values.assign(all.begin(), all.end());
}

double Climatology::operator()(double days, double row, double column) const
{
  const Between months = on_circle(12, days / 365.25 - 1. / 24);
  const Between rows = on_line(axes[0], row);
  const Between columns =
      is_map ? on_circle(axes[1].size(), (column - axes[1][0]) / 360) : on_line(axes[1], column);
  double sum = 0;
  for (int m = 0; m < 2; ++m)
    for (int r = 0; r < 2; ++r)
      for (int c = 0; c < 2; ++c)
        sum +=
            months.weight(m) * rows.weight(r) * columns.weight(c) *
            values[(months.points[m] * axes[0].size() + rows.points[r]) * axes[1].size() + columns.points[c]];
  return sum;
}

double Climatology::operator()(double days, const Place &place) const
{
  return (*this)(days, place.latitude / radians_per_degree, place.longitude / radians_per_degree);
}

const Climatology &Climatology::sea_temperature()
{
  static const Climatology table("sea.nc", "sst");
  return table;
}

const Climatology &Climatology::sea_ice()
{
  static const Climatology table("sea.nc", "ci");
  return table;
}

const Climatology &Climatology::snow_cover()
{
  static const Climatology table("snow_cover.nc", "snow_cover");
  return table;
}

const Climatology &Climatology::ozone()
{
  static const Climatology table("ozone.nc", "ozone");
  return table;
}
} // namespace bora::internal

#include "columns/columns.h"

#include <bora/base/errors.h>

#include "discretization/projection.h"
#include "discretization/weak_derivative.h"
#include "discretization/worst_node.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace bora::internal
{
namespace
{
/// The lowest levels may be squeezed to this share of their thickness over flat ground.
constexpr double least_stretch = 0.05;

enum PlaceComponent
{
  longitude,
  latitude,
  along_x,
  along_y,
  east_first,
  east_second,
  n_place_components
};

Coefficients sample_places(const Space &space)
{
  const auto sampler = [&space](const Chart &chart, const Reference<double> &at, double *values) {
    const Location location = space.domain().location(chart.point(at));
    const std::array<double, 2> east = in_frame({1, 0}, chart, at);
    const std::array<double, n_place_components> all{
        location.place.longitude, location.place.latitude, location.x, location.y, east[0], east[1]};
    std::copy(all.begin(), all.end(), values);
  };
  return {space, Kind::pressure, n_place_components, Coefficients::at_nodes(n_place_components, sampler)};
}
} // namespace

Columns::Columns(const Operators &operators, const VerticalParameters &parameters,
                 const std::function<double(const Location &)> &ground_height)
    : horizontal(operators), grid(parameters),
      orography(space(), Kind::pressure, 1,
                projected(space().max_degree(),
                          [this, ground_height](const Vector3 &point) {
                            return ground_height(space().domain().location(point));
                          })),
      places(sample_places(space()))
{
  for (const double zeta : grid.zeta) {
    decays.push_back(grid.height(zeta, 1.) - zeta);
    decay_rates.push_back(grid.stretch(zeta, 1.) - 1);
  }

  const WorstNode summit(space(), Kind::pressure, ground());
  if (!(grid.stretch(0., summit.value) > least_stretch))
    throw InputError(text("The ground rises to ", summit.value, " m at ", summit.place, ", which ",
                          summit.value < grid.lid() ? "folds the layers under" : "reaches", " the lid at ",
                          grid.lid(), " m. Lower the mountain, or raise Vertical/Lid above ",
                          std::ceil(3 * summit.value / (1 - least_stretch)), " m."));
  const double depth =
      WorstNode(space(), Kind::pressure,
                internal::tabulate(ground().size(), [&](std::size_t i) { return -ground()[i]; }))
          .value;
  is_off_sea_level = summit.value != 0 || depth != 0;
  follow_ground();
}

void Columns::reinit()
{
  orography.reinit();
  places.reinit();
  follow_ground();
}

void Columns::follow_ground()
{
  slopes = horizontal.gradient(ground());
  // Spare lanes must repeat their batch's last cell, or extremes over whole packs depend on the partition.
  for (Nodal &slope : slopes) {
    VolumeField level(space(), 1);
    level.set_level(0, slope);
    slope = level.fill_spare_lanes().nodal(0, Kind::velocity);
  }
  const Nodal &weights = horizontal.weights(Kind::pressure);
  area_shares =
      internal::tabulate(weights.size(), [&](std::size_t i) { return weights[i] / space().domain().area(); });
  along_levels.emplace(horizontal, n_levels());
}

void Columns::for_each_site(const std::function<void(const Site &)> &visit) const
{
  space().communicator().fail_together([&] {
    for (int cell = 0; cell < space().n_cells(); ++cell)
      for (int n = space().size(Kind::pressure, cell), node = 0; node < n * n; ++node) {
        const std::size_t i = space().first_node(Kind::pressure, cell) + node * lanes;
        visit({i,
               {{places[longitude][i], places[latitude][i]}, places[along_x][i], places[along_y][i]},
               ground()[i],
               {places[east_first][i], places[east_second][i]}});
      }
  });
}

VolumeFields Columns::sample_layers(const std::vector<Role> &roles, const Sampler &sampler,
                                    int n_points) const
{
  VolumeFields fields;
  for (const Role role : roles)
    fields.push_back(std::move(make_field(role).fill(0)));
  const int n = grid.layer_size;
  const Matrix projection = resampling(n_points, n);
  std::vector<double> values(roles.size());
  for_each_site([&](const Site &site) {
    for (int layer = 0; layer < grid.n_layers(); ++layer)
      for (int point = 0; point < n_points; ++point) {
        const double zeta =
            grid.edges[layer] + grid.half_thickness(layer) * (gauss(n_points).nodes[point] + 1);
        sampler(site, grid.height(zeta, site.ground), values.data());
        for (std::size_t f = 0; f < fields.size(); ++f)
          if (n_points == n)
            fields[f].at(site.node, layer * n + point) = values[f];
          else
            for (int k = 0; k < n; ++k)
              fields[f].at(site.node, layer * n + k) += projection(k, point) * values[f];
      }
  });
  for (VolumeField &field : fields)
    field.fill_spare_lanes();
  return fields;
}

VolumeField Columns::sample(const std::function<double(const Location &, double)> &function) const
{
  const auto sampler = [&](const Site &site, double z, double *value) {
    *value = function(site.location, z);
  };
  return std::move(sample({Role::scalar}, sampler).front());
}

void Columns::add_cells(const Space::Batch &batch, const Pack *in_cells, std::size_t count, ExactSum *totals)
{
  for (std::size_t t = 0; t < count; ++t)
    for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
      totals[t] += as_numbers(&in_cells[t])[lane];
}

void Columns::differentiate(const Pack *values, Pack *result) const
{
  const WeakLine &line = WeakLine::get(grid.layer_size);
  with_size<2, max_vertical_degree + 1>(grid.layer_size, [&](auto size) {
    constexpr int n = decltype(size)::value;
    const auto end_value = [&](int layer, int side) {
      Pack sum(0.);
      for (int k = 0; k < n; ++k)
        sum += line.ends(side, k) * values[layer * n + k];
      return sum;
    };
    Pack below = end_value(0, 0);
    for (int layer = 0; layer < grid.n_layers(); ++layer) {
      const Pack top = end_value(layer, 1);
      const Pack above = layer + 1 < grid.n_layers() ? 0.5 * (top + end_value(layer + 1, 0)) : top;
      multiply_line<n, n + 2>(
          line.slope.data(), [&](int k) { return k < n    ? values[layer * n + k]
                                                 : k == n ? below
                                                          : above; },
          [&, scale = 1 / grid.half_thickness(layer)](int k, const Pack &sum) {
            result[layer * n + k] = scale * sum;
          });
      below = above;
    }
  });
}

std::pair<double, std::string> Columns::worst_node(const VolumeField &values) const
{
  constexpr double infinity = std::numeric_limits<double>::infinity();
  double own = -infinity;
  std::string place;
  for (int cell = 0; cell < space().n_cells(); ++cell)
    for (int n = space().size(Kind::pressure, cell), node = 0; node < n * n; ++node)
      for (int k = 0; k < n_levels(); ++k) {
        const std::size_t i = space().first_node(Kind::pressure, cell) + node * lanes;
        if (own == infinity || values.at(i, k) <= own)
          continue;
        own = std::isnan(values.at(i, k)) ? infinity : values.at(i, k);
        const Vector3 point = space().chart(cell).point({gauss(n).nodes[node % n], gauss(n).nodes[node / n]});
        place = text(space().domain().describe(point), ", height ",
                     std::round(grid.height(grid.zeta[k], ground()[i])), " m");
      }
  const double value = space().communicator().max(own);
  return {value, space().communicator().first_text(own == value ? place : "")};
}
} // namespace bora::internal

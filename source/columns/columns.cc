#include "columns/columns.h"

#include <bora/base/errors.h>

#include "discretization/projection.h"
#include "discretization/worst_node.h"

#include <algorithm>
#include <cmath>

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
    : BasicColumns(operators, VerticalGrid(parameters)),
      orography(space(), Kind::pressure, 1,
                projected(space().max_degree(),
                          [this, ground_height](const Vector3 &point) {
                            return ground_height(space().domain().location(point));
                          })),
      places(sample_places(space()))
{
  const VerticalGrid &grid = vertical();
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
  follow_ground(summit.value != 0 || depth != 0);
}

void Columns::reinit()
{
  orography.reinit();
  places.reinit();
  follow_ground(has_mountains());
}

void Columns::follow_ground(bool has_mountains)
{
  stand_on(ground(), has_mountains);
  const Nodal &weights = operators().weights(Kind::pressure);
  area_shares =
      internal::tabulate(weights.size(), [&](std::size_t i) { return weights[i] / space().domain().area(); });
}

void Columns::for_each_site(const std::function<void(const Site &)> &visit, const CellChoice &cells) const
{
  space().communicator().fail_together([&] {
    for (int cell = 0; cell < space().n_cells(); ++cell)
      for (int n = space().size(Kind::pressure, cell), node = 0;
           (cells.empty() || cells[cell]) && node < n * n; ++node) {
        const std::size_t i = space().first_node(Kind::pressure, cell) + node * lanes;
        visit({i,
               {{places[longitude][i], places[latitude][i]}, places[along_x][i], places[along_y][i]},
               ground()[i],
               {places[east_first][i], places[east_second][i]}});
      }
  });
}

VolumeFields Columns::sample_layers(const std::vector<Role> &roles, const Sampler &sampler, int n_points,
                                    const CellChoice &cells) const
{
  VolumeFields fields;
  for (const Role role : roles)
    fields.push_back(std::move(make_field(role).fill(0)));
  const VerticalGrid &grid = vertical();
  const int n = grid.layer_size;
  const Matrix projection = resampling(n_points, n);
  std::vector<double> values(roles.size());
  const auto sample_column = [&](const Site &site) {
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
  };
  for_each_site(sample_column, cells);
  for (VolumeField &field : fields)
    field.fill_spare_lanes();
  return fields;
}

VolumeField Columns::sample(const std::function<double(const Location &, double)> &function,
                            const CellChoice &cells) const
{
  const auto sampler = [&](const Site &site, double z, double *value) {
    *value = function(site.location, z);
  };
  return std::move(sample({Role::scalar}, sampler, cells).front());
}

void Columns::add_cells(const Space::Batch &batch, const Pack *in_cells, std::size_t count, ExactSum *totals)
{
  for (std::size_t t = 0; t < count; ++t)
    for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
      totals[t] += as_numbers(&in_cells[t])[lane];
}
} // namespace bora::internal

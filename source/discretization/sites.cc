#include "discretization/sites.h"

#include "numerics/point_evaluator.h"

namespace bora::internal
{
namespace
{
std::vector<Box> point_boxes(const Space &space)
{
  std::vector<Box> boxes(space.n_cells());
  for (int cell = 0; cell < space.n_cells(); ++cell)
    boxes[cell] = space.chart(cell).point_box();
  return boxes;
}

void turn_to_east(const Space &space, const std::vector<Site> &sites, std::vector<double> &u,
                  std::vector<double> &v)
{
  for (std::size_t s = 0; s < sites.size(); ++s) {
    const Wind wind = from_frame({u[s], v[s]}, space.chart(sites[s].cell), sites[s].at);
    u[s] = wind.u;
    v[s] = wind.v;
  }
}
} // namespace

SiteFinder::SiteFinder(const Space &space) : space(&space), cells(point_boxes(space)) {}

std::optional<Site> SiteFinder::find(const Vector3 &any_image) const
{
  const Domain &domain = space->domain();
  const Vector3 point = domain.wrapped(any_image);
  for (const int cell : cells.meeting({point, point})) {
    const CellGraph::Cell &candidate = space->graph()[cell];
    const Chart &chart = candidate.chart;
    const Vector3 position = chart.position_of(point);
    // A point on an edge belongs to the cell into which this skew, tiny shift moves it.
    const Vector3 skew{0.5371e-11, 0.3127e-11, domain.is_curved() ? 0.7833e-11 : 0};
    const Vector3 probe =
        domain.is_curved() ? normalized(position + skew) : position + (1 + norm(point)) * skew;
    bool is_inside = true;
    for (int face = 0; face < n_faces; ++face)
      is_inside &=
          chart.half_space(face)(chart.nearest_image(probe)) > (candidate.faces[face].empty() ? -1e-6 : 0);
    if (is_inside) {
      const Reference<double> at = chart.reference(position);
      return Site{cell, {std::clamp(at.x, -1., 1.), std::clamp(at.y, -1., 1.)}};
    }
  }
  return {};
}

std::vector<std::vector<double>> values_at(const FieldList &fields, const std::vector<Site> &sites)
{
  constexpr int max_packs = 16;
  const Space &space = fields.front()->space();
  std::vector<std::vector<double>> values(fields.size(), std::vector<double>(sites.size()));
  BasisTable basis;
  std::array<Pack, max_packs> x{};
  std::array<Pack, max_packs> y{};
  std::array<Pack, max_packs> found{};
  for (std::size_t first = 0; first < sites.size();) {
    const int cell = sites[first].cell;
    int count = 0;
    for (; count < max_packs * lanes && first + count < sites.size() && sites[first + count].cell == cell;
         ++count) {
      as_numbers(x.data())[count] = sites[first + count].at.x;
      as_numbers(y.data())[count] = sites[first + count].at.y;
    }
    basis.set_points(x.data(), y.data(), packs_for(count), space.size(Kind::trajectory, cell));
    for (std::size_t f = 0; f < fields.size(); ++f) {
      basis.evaluate(fields[f]->cell(cell), space.size(fields[f]->kind(), cell), found.data());
      std::copy_n(as_numbers(found.data()), count, &values[f][first]);
    }
    first += count;
  }
  for (std::size_t f = 0; f < fields.size(); ++f)
    if (fields[f]->role() == Role::first_component && space.domain().is_curved())
      turn_to_east(space, sites, values[f], values[f + 1]);
  return values;
}

int nearest_node(int n, double at)
{
  const std::vector<double> &nodes = gauss(n).nodes;
  const auto is_nearer = [at](double a, double b) { return std::abs(a - at) < std::abs(b - at); };
  return static_cast<int>(std::min_element(nodes.begin(), nodes.end(), is_nearer) - nodes.begin());
}

std::array<double, max_size> monotone_weights(int n, double at)
{
  const std::vector<double> &widths = gauss(n).weights;
  std::array<double, max_size> weights{1};
  double edge = -1;
  for (int k = 0; k + 1 < n; ++k) {
    edge += widths[k];
    weights[k + 1] = std::clamp(0.5 + (at - edge) / std::min(widths[k], widths[k + 1]), 0., 1.);
    weights[k] -= weights[k + 1];
  }
  return weights;
}

std::vector<Site> sites_in_cells(int first_cell, int end_cell, const std::vector<double> &points)
{
  std::vector<Site> sites;
  for (int cell = first_cell; cell < end_cell; ++cell)
    for (const double y : points)
      for (const double x : points)
        sites.push_back({cell, {x, y}});
  return sites;
}
} // namespace bora::internal

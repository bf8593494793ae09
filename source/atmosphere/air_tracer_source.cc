#include "atmosphere/air_tracer_source.h"

#include "discretization/projection.h"
#include "numerics/legendre.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Shrinks a cell's polynomial toward its mean until its nodal values lie in a @p range. Its integral stays.
void confine(const Space &space, int cell, const Bounds &range, double *modes)
{
  const int size = space.size(Kind::pressure, cell);
  double mean = 0;
  CellArea(space.chart(cell), space.max_degree()).resize(modes, size, &mean, 1);
  const Matrix basis = mode_values(gauss(size).nodes, size);
  double kept = 1;
  for (int node = 0; node < size * size; ++node) {
    double value = 0;
    for (int mode = 0; mode < size * size; ++mode)
      value += modes[mode] * basis(node % size, mode % size) * basis(node / size, mode / size);
    if (const double allowed = std::clamp(value, range.lowest, range.highest);
        allowed != value && value != mean)
      kept = std::clamp((allowed - mean) / (value - mean), 0., kept);
  }
  for (int mode = 0; mode < size * size; ++mode)
    modes[mode] *= kept;
  modes[0] += (1 - kept) * mean;
}
} // namespace

AirTracerSource::AirTracerSource(const std::string &expression, const std::string &parameter,
                                 const Columns &columns, const AtmosphereProblem &problem)
    : columns(&columns), problem(&problem),
      formula(expression,
              {columns.space().domain().axis(0).name, columns.space().domain().axis(1).name, "z", "t"},
              parameter),
      features(expression, source_axes(columns.space().domain(), columns.vertical().lid()), parameter),
      lines(feature_lines(features)),
      feature_heights(features.landmarks(2, features.axes()[2].lower, features.axes()[2].upper)),
      level_edges{0}, cache(features, columns.space())
{
  for (const double weight : columns.vertical().weights)
    level_edges.push_back(level_edges.back() + weight);
}

double AirTracerSource::on_level(const std::array<double, 2> &place, double ground, int k,
                                 const TimeRule &rule) const
{
  const VerticalGrid &grid = columns->vertical();
  const auto value = [&](double z) {
    return rule.mean([&](double time) { return formula({place[0], place[1], z, time}); });
  };
  const auto height = [&](double zeta) { return grid.height(zeta, ground); };
  const auto next_feature = [&](double z) {
    const auto above = std::upper_bound(feature_heights.begin(), feature_heights.end(), z);
    return above == feature_heights.end() ? HUGE_VAL : *above;
  };
  const int layer = k / grid.layer_size;
  if (next_feature(height(grid.edges[layer]) - 1e-3) > height(grid.edges[layer + 1]) + 1e-3)
    return value(height(grid.zeta[k]));

  const double bottom = height(level_edges[k]);
  const double top = height(level_edges[k + 1]);
  const Rule &points = gauss(6);
  double integral = 0;
  for (double from = bottom; from < top;) {
    const double to = std::min(next_feature(from), top);
    for (std::size_t i = 0; i < points.nodes.size(); ++i)
      integral +=
          points.weights[i] * (to - from) / 2 * value((from + to + points.nodes[i] * (to - from)) / 2);
    from = to;
  }
  return integral / (top - bottom);
}

void AirTracerSource::mend_narrow_cells(int k, const TimeRule &rule, VolumeField &rates) const
{
  const Space &space = columns->space();
  const Domain &domain = space.domain();
  const bool feels_ground = columns->has_mountains() && features.varies_along(2);
  SourceProjection projection = project_source(
      space,
      [&](const Vector3 &point) {
        const double ground = feels_ground ? problem->orography(domain.location(point)) : 0;
        return on_level(domain.coordinates(point), ground, k, rule);
      },
      lines);
  Field level = rates.level(k);
  for (const auto &[cell, range] : projection.narrow_cells) {
    const int size = space.size(Kind::pressure, cell);
    std::copy_n(projection.whole.field.cell(cell), size * size, level.cell(cell));
    confine(space, cell, range, level.cell(cell));
  }
  rates.set_level(k, level.nodal());
}

const VolumeField &AirTracerSource::rate(double start, double end)
{
  return cache.get(start, end, [&](const TimeRule &rule) {
    const bool in_degrees = columns->space().domain().is_curved();
    VolumeField rates = columns->make_field();
    columns->for_each_site([&](const Columns::Site &site) {
      const Place &angles = site.location.place;
      const std::array place =
          in_degrees ? std::array{angles.longitude / radians_per_degree, angles.latitude / radians_per_degree}
                     : std::array{site.location.x, site.location.y};
      for (int k = 0; k < columns->n_levels(); ++k)
        rates.at(site.node, k) = on_level(place, site.ground, k, rule);
    });
    rates.fill_spare_lanes();
    for (int k = 0; k < columns->n_levels() && (features.varies_along(0) || features.varies_along(1)); ++k)
      mend_narrow_cells(k, rule, rates);
    return std::move(rates.fill_spare_lanes());
  });
}
} // namespace bora::internal

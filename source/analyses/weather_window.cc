#include "analyses/weather_window.h"

#include "analyses/region_map.h"

namespace bora::internal
{
namespace
{
/// In points of the coarsest grid. A value may pass through three interpolations, each of which reaches
/// three.
constexpr double margin_points = 10;

/// Whether each level of a wind's component lies along its grid.
std::vector<bool> are_along_grid(const WeatherSurvey::Source &source, const std::vector<double> &pressures)
{
  std::vector<bool> flags;
  for (const double pressure : pressures) {
    const StoredField &field = source.series.holder(source.time, pressure);
    if (field.grid == StoredField::Grid::projected && field.wind_axes == StoredField::WindAxes::unstated)
      throw InputError(text(field.name,
                            ": it does not say whether it lies along the grid or east and north. Set its ",
                            "standard_name to x_wind or y_wind, or to eastward_wind or northward_wind."));
    flags.push_back(field.wind_axes == StoredField::WindAxes::grid);
  }
  return flags;
}
} // namespace

WeatherWindow::Scope::Scope(const WeatherSurvey &survey, const Region &region, const RegionPart &part,
                            const Burial &burial, double resolution)
    : region(region), part(part), burial(burial), resolution(resolution)
{
  for (const WeatherSurvey::Source &source : survey.sources)
    widest_spacing = std::max(widest_spacing, BlockedLayout(source.field(), region, resolution).spacing);
}

const WeatherWindow::Scope::Cut &WeatherWindow::Scope::cut_of(const StoredField &field)
{
  if (const auto found = cuts.find(&field); found != cuts.end())
    return found->second;
  require_cover(field, region);
  BlockedLayout source(field, region, resolution);
  const auto margin =
      static_cast<long>(std::ceil(margin_points * std::max(widest_spacing / source.spacing, 1.)));
  const GridPart blocks = source.blocks->part_around(region.lattice(part), margin);
  return cuts.emplace(&field, Cut{std::move(source), blocks}).first->second;
}

MapField WeatherWindow::Scope::read(const WeatherSurvey::Source &source, double pressure, Record &record)
{
  const Cut &cut = cut_of(source.series.holder(source.time, pressure));
  const MapLayout &layout = cut.source.layout;
  return layout.read(source.series, source.time, pressure,
                     layout.grid->part_under(cut.blocks, cut.source.factors), record);
}

bool WeatherWindow::Scope::needs(const Place &place) const
{
  const Shares at = region.shares(place.up());
  const auto is_near = [&](int d) {
    const double spare = widest_spacing / 2 / region.angles[d];
    return part[d].lowest - spare <= at[d] && at[d] <= part[d].highest + spare;
  };
  return is_near(0) && is_near(1);
}

MapField WeatherWindow::Scope::reduce(const MapField &field, const WeatherSurvey::Source &source,
                                      double pressure, std::string &report)
{
  const Cut &cut = cut_of(source.series.holder(source.time, pressure));
  const auto [along, across] = cut.source.factors;
  report = text(field.grid->size(0), " x ", field.grid->size(1), " points ",
                cut.source.layout.corners(region.centre),
                along * across > 1 ? text(", averaged in blocks of ", along, " x ", across) : "");
  // A model's own domain may leave parts of its output's rectangle empty.
  MapField means = block_means(field, cut.source.factors, cut.source.blocks, cut.blocks);
  const Range usual = plausible_range(source.quantity, pressure);
  constexpr long across_a_stencil = 6;
  fill_from_neighbours(means, across_a_stencil, (usual.lowest + usual.highest) / 2);
  return means;
}

WeatherWindow::WeatherWindow(const WeatherSurvey &survey, const Region &region, const RegionPart &part,
                             const Burial &burial, const CaseContext &context)
    : lid(context.height), gravity(context.planet.gravity)
{
  const double resolution = node_angles(context).lowest;
  Scope scope(survey, region, part, burial, resolution);
  levels = {survey, scope, context.log};
  for (int axis = 0; axis < 2; ++axis)
    wind[axis] = {std::move(levels.wind[axis]), axis,
                  are_along_grid(survey.sources[2 + axis], survey.pressures)};

  Scope whole(survey, region, {{{0, 1}, {0, 1}}}, burial, resolution);
  const auto mean_at_top = [&](const WeatherSurvey::Source &source) {
    Record record{};
    std::string report;
    const double pressure = survey.pressures.back();
    const MapField field = whole.reduce(whole.read(source, pressure, record), source, pressure, report);
    const std::vector<Vector3> points = region.lattice();
    double sum = 0;
    for (const Vector3 &point : points)
      sum += value_at(field, Place::toward(point));
    return sum / static_cast<double>(points.size());
  };
  at_top = {mean_at_top(survey.sources[0]) * standard_gravity / gravity, mean_at_top(survey.sources[1])};
}

Sounding WeatherWindow::sounding(const Place &place) const
{
  std::vector<Vector3> velocities(levels.pressures.size());
  for (const WindComponent &component : wind)
    component.add_to(velocities, place);
  std::vector<Wind> winds;
  winds.reserve(velocities.size());
  const Vector3 east = place.east();
  const Vector3 north = place.north();
  for (const Vector3 &velocity : velocities)
    winds.push_back({dot(velocity, east), dot(velocity, north)});
  return {levels.column(place, winds, gravity), at_top, lid, gravity};
}
} // namespace bora::internal

#include "analyses/weather_state.h"

#include "regridding/polar_wind.h"

namespace bora::internal
{
namespace
{
/// A value may pass through three interpolations between grids, each of which reaches three rows. The rest
/// allows for spacings that differ by the factor below.
constexpr std::size_t margin_rows = 14;
constexpr double similar_spacings = 1.3;
} // namespace

GlobalField WeatherState::Band::read(const WeatherSurvey::Source &source, double pressure, Record &record)
{
  record = source.series.read(source.time, pressure);
  GlobalField field = global_field(record);
  record.values = std::vector<double>();
  if (is_wind(source.quantity))
    drop_empty_poles(field);
  return field;
}

bool WeatherState::Band::is_buried(const GlobalField &field, const Place &place, double pressure,
                                   double height) const
{
  return ground == nullptr || ground->may_cover(place, field.longitude_spacing(), pressure, height);
}

GlobalField WeatherState::Band::reduce(const GlobalField &field, const WeatherSurvey::Source &source,
                                       double pressure, std::string &report)
{
  const GlobalField means = averaged(field, resolution);
  report = text(field.n_longitudes, " x ", source.series.holder(source.time, pressure).rows.size(), " points",
                means.values.size() == field.values.size()
                    ? ""
                    : text(" averaged to ", means.n_longitudes, " x ", means.latitudes.size()));
  row_counts.insert(means.latitudes.size());
  if (means_at_top.count(source.quantity) == 0) {
    means_at_top[source.quantity] = global_mean(means);
    if (std::isnan(means_at_top[source.quantity]))
      source.series.refuse("at ", pressure, " hPa ", describe_gaps(field, source.series.first()),
                           ". Use complete data.");
  }
  return rows_near(means, latitudes, margin_rows);
}

WeatherState::WeatherState(const WeatherSurvey &survey, const WeatherGround *ground,
                           const CaseContext &context, const Range &band)
    : latitudes(band), lid(context.height), gravity(context.planet.gravity)
{
  if (read(survey, ground, context) ||
      (band.lowest <= everywhere.lowest && band.highest >= everywhere.highest))
    return;
  latitudes = everywhere;
  CaseContext quiet = context;
  quiet.log = [](const std::string &) {};
  read(survey, ground, quiet);
}

bool WeatherState::read(const WeatherSurvey &survey, const WeatherGround *ground, const CaseContext &context)
{
  Band scope{latitudes, ground, context.node_spacing / context.planet.radius};
  levels = {survey, scope, context.log};
  bool has_rebuilt_poles = false;
  for (std::size_t k = 0; k < levels.pressures.size(); ++k)
    has_rebuilt_poles = drop_inconsistent_poles(levels.wind[0][k], levels.wind[1][k]) || has_rebuilt_poles;
  if (has_rebuilt_poles)
    context.log(polar_wind_notice);

  at_top = {scope.means_at_top[Quantity::height] * standard_gravity / gravity,
            scope.means_at_top[Quantity::temperature]};
  if (at_top.height < lid)
    context.log(
        text("Above ", levels.pressures.back(), " hPa the air fades into the standard atmosphere at rest."));
  return static_cast<double>(*scope.row_counts.rbegin()) <=
         similar_spacings * static_cast<double>(*scope.row_counts.begin());
}

Sounding WeatherState::sounding(const Place &place) const
{
  const std::vector<double> u = column_at(levels.wind[0], place, Parity::wind_component);
  const std::vector<double> v = column_at(levels.wind[1], place, Parity::wind_component);
  std::vector<Wind> winds;
  for (std::size_t k = 0; k < u.size(); ++k)
    winds.push_back({u[k], v[k]});
  return {levels.column(place, winds, gravity), at_top, lid, gravity};
}
} // namespace bora::internal

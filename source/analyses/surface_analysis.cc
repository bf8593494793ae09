#include "analyses/surface_analysis.h"

namespace bora::internal
{
namespace
{
/// What may be found in nature.
Range plausible(Quantity quantity)
{
  switch (quantity) {
  case Quantity::skin_temperature:
  case Quantity::soil_temperature:
    return {170, 360};
  case Quantity::sea_temperature:
    return {260, 320};
  case Quantity::snow:
    return {-1, 1e6};
  case Quantity::relief:
  case Quantity::any:
    return {-12000, 9000};
  default:
    return {-0.05, 1.01};
  }
}

std::optional<double> linear_value(const MapField &field, const Place &place)
{
  double sum = 0;
  double total = 0;
  for (const auto &[index, weight] : field.grid->stencil(field.part, place, 1))
    if (!std::isnan(field.values[index])) {
      sum += weight * field.values[index];
      total += weight;
    }
  return total > 1e-6 ? std::optional(sum / total) : std::nullopt;
}
} // namespace

SurfaceAnalysis::SurfaceAnalysis(DataFiles files, FieldOrigin start, std::optional<Region> region,
                                 std::function<void(const std::string &)> log)
    : files(std::move(files)), start(std::move(start)), region(region), log(std::move(log))
{
  this->start.level.reset();
}

void SurfaceAnalysis::read(const FieldRequest &request, Side side, std::optional<double> depth,
                           Layers &layers) const
{
  const FieldSeries series(files, request);
  if (!series.exists())
    return;
  series.require();
  FieldOrigin origin;
  const std::size_t time = series.choose_time(origin);
  std::vector<std::optional<double>> levels;
  for (const double level : series.levels(time))
    levels.emplace_back(level);
  levels.resize(std::max<std::size_t>(levels.size(), 1));
  for (const std::optional<double> level : levels) {
    const MapLayout layout(series.holder(time, level));
    Record record{};
    MapField field =
        layout.read(series, time, level,
                    region ? layout.grid->part_around(region->lattice(), 3) : layout.grid->whole(), record);
    for (std::size_t i = 0; side != Side::both && i < field.values.size(); ++i)
      if (const auto land = value(Quantity::land_fraction, Side::both, field.place(i));
          land && (*land > 0.5) != (side == Side::land))
        field.values[i] = NAN;
    if (const Range range = range_of(field), allowed = plausible(request.quantity);
        range.lowest < allowed.lowest || range.highest > allowed.highest)
      series.refuse("it has values from ", range.lowest, " to ", range.highest, " ", record.units,
                    ". Correct its units, or mark its missing values.");
    fill_from_neighbours(field, 1, NAN);
    layers[depth.value_or(level.value_or(0))] = std::move(field);
  }
  if (request.quantity > Quantity::land_fraction)
    log(text(origin.name, ": ", convention(request.quantity).description, origin.report));
}

const SurfaceAnalysis::Layers &SurfaceAnalysis::layers(Quantity quantity, Side side,
                                                       const std::string &variable) const
{
  const auto [entry, is_new] = known.try_emplace({quantity, side, variable});
  Layers &found = entry->second;
  if (!is_new)
    return found;
  FieldRequest request = start.matching({"", variable, quantity});
  if (quantity <= Quantity::land_fraction) // Those do not change.
    request.other_dates = FieldRequest::OtherDates::accepted;
  try {
    read(request, side, {}, found);
    // ECMWF has a variable for each layer, whose depth its NetCDF files do not tell.
    int number = 0;
    for (const double depth : found.empty() && is_in_soil(quantity) ? std::vector{0.035, 0.175, 0.64, 1.945}
                                                                    : std::vector<double>()) {
      request.variable = text(quantity == Quantity::soil_water ? "swvl" : "stl", ++number);
      read(request, side, depth, found);
    }
  } catch (const InputError &error) {
    found.clear();
    log(text("Warning: The run goes without the ", convention(quantity).description, " of ", error.what()));
  }
  return found;
}

std::optional<double> SurfaceAnalysis::value(Quantity quantity, Side side, const Place &place, double depth,
                                             const std::string &variable) const
{
  const Layers &all = layers(quantity, side, variable);
  if (all.empty() || !all.begin()->second.grid->covers(place))
    return {};
  const auto below = all.lower_bound(depth);
  if (below == all.begin() || below == all.end())
    return linear_value((below == all.end() ? std::prev(below) : below)->second, place);
  const auto above = std::prev(below);
  const std::optional<double> upper = linear_value(above->second, place);
  const std::optional<double> lower = linear_value(below->second, place);
  if (!upper || !lower)
    return {};
  return *upper + (depth - above->first) / (below->first - above->first) * (*lower - *upper);
}
} // namespace bora::internal

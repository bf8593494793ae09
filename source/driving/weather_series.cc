#include "driving/weather_series.h"

#include "analyses/unused_files.h"
#include "parameters/parameter_values.h"

namespace bora::internal
{
namespace
{
constexpr double hour = 3600;

/// For what does not change, or may be lacking.
FieldRequest at_any_date(const FieldOrigin &start, FieldRequest request)
{
  request.other_dates = FieldRequest::OtherDates::accepted;
  return start.matching(request);
}

/// Whether a driver's relief and the shipped one have the same mountains, at the driver's own scale.
bool are_alike(const RegionField &relief, const Region &region, const CaseContext &context)
{
  CaseContext coarse = context;
  coarse.local_spacing = {};
  coarse.spacings = {0, 0};
  coarse.node_spacing = std::max(context.node_spacing, relief.spacing * context.planet.radius);
  constexpr double width = 1.5;
  const RegionField shipped = read_shipped_relief(region, width, coarse);
  const RegionMap first(interpolated(relief), relief.spacing, region, width, coarse);
  const RegionMap second(interpolated(shipped), shipped.spacing, region, width, coarse);
  constexpr double negligible = 100; // m
  double misfit = 0;
  double allowed = 0;
  for (const Vector3 &point : region.lattice()) {
    const Place place = Place::toward(point);
    misfit += std::pow(first(place) - second(place), 2);
    allowed += 0.1 * std::pow(second(place), 2) + negligible * negligible;
  }
  return misfit < allowed;
}

/// Other gaps are where a model's own domain ends.
void put_sea_in_gaps(RegionField &relief, const Region &region, double width, const CaseContext &context)
{
  if (std::none_of(relief.values.begin(), relief.values.end(),
                   [](double value) { return std::isnan(value); }))
    return;
  const RegionField shipped = read_shipped_relief(region, width, context);
  for (std::size_t i = 0; i < relief.values.size(); ++i)
    if (std::isnan(relief.values[i]) &&
        any_near(shipped, relief.place(i), [](double height) { return height <= 0; }))
      relief.values[i] = 0;
}
} // namespace

WeatherSeries::WeatherSeries(const WeatherParameters &parameters, const Region &region,
                             const RegionPart &part, double duration, const CaseContext &context)
    : parameters(parameters), region(region), context(context), paths(find_data(parameters.files)), part(part)
{
  const std::set<std::size_t> only_of_ground = index_files(duration);
  check_gaps();
  for (std::size_t m = moments.size(); m-- > 0;) {
    const WeatherSurvey found = survey(moments[m]);
    if (m + 1 < moments.size() && has_humidity != found.humidity.has_value())
      throw InputError(text("Case/Weather/File has a humidity for only one of ",
                            moments[m].date.date.spelled(), " and ", moments[m + 1].date.date.spelled(),
                            ". Add the other, or set Case/Weather/Humidity to none."));
    has_humidity = found.humidity.has_value();
    start = found.sources[0].origin;
  }
  date = real_date(moments[0].date.date).spelled();
  Moment first = moments[0];
  first.files.insert(first.files.end(), only_of_ground.begin(), only_of_ground.end());
  read_ground(open(first));
  check_top(states.emplace(0, read(moments[0])).first->second.top());
  context.log(text("The sides follow ", times.size(), " states, from ", date, " to ",
                   moments.back().date.date.spelled(), "."));
  this->context.log = [](const std::string &) {};
}

void WeatherSeries::add_times(std::size_t number, const DataFiles &file, Index &index) const
{
  std::vector<FieldRequest> requests{parameters.height, parameters.temperature, parameters.eastward,
                                     parameters.northward};
  for (const Quantity kind :
       {Quantity::specific_humidity, Quantity::mixing_ratio, Quantity::relative_humidity})
    requests.push_back({"", parameters.humidity.variable, kind});
  requests.insert(requests.end(), {{"", "", Quantity::surface_pressure}, {"", "lnsp"}});
  std::set<double> seconds;
  for (FieldRequest &request : requests)
    for (const bool on_model_levels : {false, true}) {
      request.needs_levels = is_of_air(request.quantity);
      request.on_model_levels = on_model_levels;
      const FieldSeries series(file, request);
      for (const RecordTime &time : series.exists() ? series.times() : std::vector<RecordTime>()) {
        if (!time.seconds)
          continue;
        const double second = std::round(*time.seconds);
        seconds.insert(second);
        if (request.quantity == (on_model_levels ? Quantity::temperature : Quantity::height)) {
          index.calendar = series.first().calendar;
          index.states[{on_model_levels, !series.first().statistic.empty()}].insert(second);
          index.moments[second].date = {index.calendar.date(second), DateChoice::Period::instant,
                                        time.precision};
        }
      }
    }
  for (const double second : seconds)
    index.moments[second].files.push_back(number);
}

std::set<std::size_t> WeatherSeries::index_files(double duration)
{
  Index index;
  std::vector<std::string> unused;
  for (std::size_t number = 0; number < paths.size(); ++number) {
    const DataFiles file{open_data_file(paths[number])};
    add_times(number, file, index);
    for (FieldRequest request : {own_orography(), FieldRequest{"", "", Quantity::land_fraction}})
      for (const bool on_model_levels : {false, true})
        if (request.on_model_levels = on_model_levels; FieldSeries(file, request).exists())
          of_ground[request.quantity].push_back(number);
    if (paths[number].is_named && !has_weather(file[0], parameters))
      unused.push_back(paths[number].name);
  }
  warn_of_unused(unused, context.log);
  std::map<double, Moment> &found = index.moments;
  const Calendar &calendar = index.calendar;
  const std::set<double> of_heights =
      index.states.empty() ? std::set<double>() : index.states.begin()->second;
  if (of_heights.empty()) // The survey says what the files lack.
    WeatherSurvey(parameters, open_data_files(parameters.files), context, &region)
        .sources[0]
        .series.refuse(
            "its times are not dates, which the sides of a region need. Give it a time in CF's units.");

  const auto spelled = [&](double second) { return calendar.date(second).spelled(); };
  const std::string covered = text("Case/Weather/File has ", of_heights.size(), " time(s), from ",
                                   spelled(*of_heights.begin()), " to ", spelled(*of_heights.rbegin()));
  const FieldRequest first = parameters.first_request();
  auto from = of_heights.begin();
  if (first.date) {
    const double wanted = calendar.seconds(first.date->date).value_or(HUGE_VAL);
    from = of_heights.lower_bound(wanted - found[*from].date.precision - 0.5);
  } else
    std::advance(from, std::min<std::size_t>(first.time_index, of_heights.size()));
  if (from == of_heights.end())
    throw InputError(
        text(covered, ", and not the start. Change Case/Weather/", first.date ? "Date" : "Time index", "."));
  if (first.date) // It must lie in the period that was asked for.
    static_cast<void>(WeatherSurvey(parameters, open(found[*from]), context, &region));

  for (auto second = from; second != of_heights.end() && (times.empty() || times.back() < duration);
       ++second) {
    times.push_back(*second - *from);
    moments.push_back(found[*second]);
  }
  if (times.back() < duration)
    throw InputError(text(covered, ", but the region's sides need them from ", spelled(*from), " to ",
                          spelled(*from + duration), ". Add files, ",
                          times.back() > 0 ? text("or set Time/End to at most ", spell_duration(times.back()))
                                           : "or drive the region by a global run with Boundary/Parent",
                          "."));
  std::set<std::size_t> only_of_ground;
  for (const auto &[quantity, holders] : of_ground)
    only_of_ground.insert(holders.begin(), holders.end());
  for (const auto &[second, moment] : found)
    for (const std::size_t number : moment.files)
      only_of_ground.erase(number);
  return only_of_ground;
}

FieldRequest WeatherSeries::own_orography() const
{
  return parameters.orography.file.empty() ? parameters.orography : FieldRequest{"", "", Quantity::relief};
}

void WeatherSeries::check_gaps() const
{
  double usual = HUGE_VAL;
  std::size_t widest = 1;
  for (std::size_t m = 1; m < times.size(); ++m) {
    usual = std::min(usual, times[m] - times[m - 1]);
    widest = times[m] - times[m - 1] > times[widest] - times[widest - 1] ? m : widest;
  }
  if (times.size() < 2)
    return;
  const double gap = times[widest] - times[widest - 1];
  const bool is_uneven = gap > 1.5 * usual;
  const std::string message =
      text("Case/Weather/File has a gap of ", spell_duration(gap), ", from ",
           moments[widest - 1].date.date.spelled(), " to ", moments[widest].date.date.spelled(),
           is_uneven ? text(", between states that are else ", spell_duration(usual), " apart") : "",
           ". The sides need a state every 6 h, and better every 3 h. Add files.");
  if (gap > (is_uneven ? 6 : 24) * hour + 1)
    throw InputError(message);
  if (is_uneven || gap > 6 * hour + 1)
    context.log("Warning: " + message + " The run interpolates across the gap.");
}

void WeatherSeries::check_top(double top) const
{
  const double stretch = earth::gravity / context.planet.gravity;
  if (context.height < top + 3000 * stretch)
    return;
  const std::string message =
      text("The levels of Case/Weather/File end at about ", 100 * std::round(top / 100),
           " m, far below Vertical/Lid = ", context.height, " m. Add higher levels, or lower the lid.");
  constexpr double among_the_jets = 13000; // m
  if (top < among_the_jets * stretch)
    throw InputError(message);
  context.log("Warning: " + message + " Above them, the air fades into the standard atmosphere at rest.");
}

void WeatherSeries::read_ground(const DataFiles &files)
{
  const double width = parameters.mountain_smoothing;
  const FieldRequest orography = at_any_date(start, own_orography());
  const auto map_of = [&](const FieldRequest &request, RegionField &field, double smoothing) {
    require_cover(FieldSeries(files, request).first(), region);
    field.write_to(context.log);
    fill_from_neighbours(field, std::max(field.part.count[0], field.part.count[1]), 0);
    return RegionMap(interpolated(field), field.spacing, region, smoothing, context);
  };
  if (!orography.variable.empty() || FieldSeries(files, orography).exists()) {
    relief = read_relief(files, orography, region, width, context);
    put_sea_in_gaps(*relief, region, width, context);
    surface.height = map_of(orography, *relief, width);
    surface.spacing = relief->spacing;
    surface.is_on_earth = are_alike(*relief, region, context);
  } else
    relief = read_shipped_relief(region, width, context);

  if (const FieldRequest request = at_any_date(start, {"", "", Quantity::land_fraction});
      FieldSeries(files, request).exists()) {
    RegionField mask =
        RegionMap::read(files, request, region, coast_smoothing, context, [](double share) { return share; });
    surface.land_fraction = map_of(request, mask, coast_smoothing);
  }
}

DataFiles WeatherSeries::open(const Moment &moment) const
{
  std::set<std::size_t> numbers(moment.files.begin(), moment.files.end());
  // The ground does not change, so it may come from a file of another time.
  for (const auto &[quantity, holders] : of_ground)
    if (std::none_of(holders.begin(), holders.end(),
                     [&](std::size_t number) { return numbers.count(number) > 0; }))
      numbers.insert(holders.front());
  std::map<std::size_t, std::shared_ptr<const DataFile>> kept;
  DataFiles files;
  for (const std::size_t number : numbers) {
    const auto found = open_files.find(number);
    files.push_back(kept[number] = found != open_files.end() ? found->second : open_data_file(paths[number]));
  }
  open_files = std::move(kept);
  return files;
}

WeatherSurvey WeatherSeries::survey(const Moment &moment) const
try {
  WeatherParameters then = parameters;
  then.date.clear();
  then.height.time_index = 0;
  then.height.date = moment.date;
  return {then, open(moment), context, &region};
} catch (const InputError &error) {
  throw InputError(text("At ", moment.date.date.spelled(), ": ", error.what()));
}

WeatherWindow WeatherSeries::read(const Moment &moment) const
{
  // Means over time and regridded data lack a value wherever one of their sources did.
  constexpr double pressure_margin = 30; // hPa
  constexpr double height_margin = 300;  // m
  const WeatherSurvey found = survey(moment);
  const DataFiles files = open(moment);
  const FieldRequest request = at_any_date(found.sources[0].origin, {"", "", Quantity::surface_pressure});
  std::optional<RegionField> surface_pressure;
  const WeatherWindow::Burial burial = [&](const Place &place, double pressure, double height) {
    if (!surface_pressure && FieldSeries(files, request).exists())
      surface_pressure = read_around(files, request, region, 0, 0, [](double value) { return value; });
    return surface_pressure
               ? any_near(*surface_pressure, place, [&](double p) { return pressure > p - pressure_margin; })
               : any_near(*relief, place, [&](double top) { return height < top + height_margin; });
  };
  return {found, region, part, burial, context};
}

const Sounding &WeatherSeries::column(const Place &place, double time) const
{
  const std::array key{place.longitude, place.latitude, time};
  if (key == column_key)
    return last_column;
  // Cells may have come from other ranks.
  constexpr double spare = 0.2;
  const Shares at = region.shares(place.up());
  for (int d = 0; d < 2; ++d)
    if (const double share = std::clamp(at[d], 0., 1.); share < part[d].lowest || share > part[d].highest) {
      part[d] = {std::max(std::min(part[d].lowest, share - spare), 0.),
                 std::min(std::max(part[d].highest, share + spare), 1.)};
      states.clear();
    }
  if (states.count(time) == 0) {
    if (states.size() > 1)
      states.erase(time > states.begin()->first ? states.begin() : std::prev(states.end()));
    states.emplace(time, read(moments[std::lower_bound(times.begin(), times.end(), time) - times.begin()]));
  }
  last_column = states.at(time).sounding(place);
  column_key = key;
  last_level.height = NAN;
  return last_column;
}

const SoundingLevel &WeatherSeries::level(const Place &place, double z, double time) const
{
  const Sounding &air = column(place, time);
  return last_level.height == z ? last_level : last_level = air.at(z);
}

AirValues WeatherSeries::air(const Location &location, double z, double time) const
{
  return air_values(level(location.place, z, time), context.is_moist);
}

std::optional<double> WeatherSeries::tracer(const std::string &name, const Location &location, double z,
                                            double time) const
{
  if (name != "vapour" || !has_humidity)
    return {};
  return level(location.place, z, time).vapour;
}

std::optional<double> WeatherSeries::ground(const Location &location) const
{
  if (!surface.height)
    return {};
  return parameters.orography_scale * std::max(surface.height(location.place), 0.);
}
} // namespace bora::internal

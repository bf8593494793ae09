#include "input/field_answers.h"

#include "input/field_input.h"
#include "text/spelling.h"

#include <map>

namespace bora::internal
{
namespace
{
using Json = nlohmann::json;

/// Those that a run reads too.
const std::map<std::string, Quantity> state_quantities{{"height", Quantity::height},
                                                       {"temperature", Quantity::temperature},
                                                       {"u", Quantity::eastward_wind},
                                                       {"v", Quantity::northward_wind},
                                                       {"relative_humidity", Quantity::relative_humidity},
                                                       {"orography", Quantity::relief},
                                                       {"surface_pressure", Quantity::surface_pressure}};

/// A map that is only verified. Most share their standard names with fields aloft, so their names must tell.
struct Diagnostic
{
  const char *unit; ///< Empty keeps the file's.
  const char *names;
  const char *standard_names = "";
};

const std::map<std::string, Diagnostic> diagnostics{
    {"temperature_2m",
     {"K", "temperature_2m t2m 2t t2 t_2m tas tmp2m tmp_2maboveground air_temperature_2m 2m_temperature"}},
    {"dewpoint_2m",
     {"K", "dewpoint_2m d2m 2d td2 td_2m tdps dpt2m dpt_2maboveground 2m_dewpoint_temperature"}},
    {"relative_humidity_2m", {"%", "relative_humidity_2m r2 2r rh2 rh2m relhum_2m hurs rh_2maboveground"}},
    {"u_10m",
     {"m/s", "u_10m u10 10u u10m uas ugrd10m ugrd_10maboveground x_wind_10m 10m_u_component_of_wind"}},
    {"v_10m",
     {"m/s", "v_10m v10 10v v10m vas vgrd10m vgrd_10maboveground y_wind_10m 10m_v_component_of_wind"}},
    {"sea_level_pressure",
     {"hPa", "sea_level_pressure msl prmsl mslp slp psl pmsl",
      "air_pressure_at_mean_sea_level air_pressure_at_sea_level"}},
    {"relaxation_zone", {"", "relaxation_zone"}},
    {"precipitation",
     {"", "precipitation tp apcp apcp_surface tot_prec total_precipitation precip prcp rainfall rr pr",
      "precipitation_amount lwe_thickness_of_precipitation_amount rainfall_amount "
      "thickness_of_rainfall_amount precipitation_flux"}}};

/// One field as a file of its own, so that it is no rival of another.
class SingleField : public DataFile
{
public:
  SingleField(std::shared_ptr<const StoredField> only, const std::string &variable) : field(std::move(only))
  {
    entries.push_back({variable, ""});
  }

  StoredFields fields(std::size_t /*index*/) const override { return {field}; }

private:
  std::shared_ptr<const StoredField> field;
};

/// The name that the @p files have for a @p diagnostic, or else its likeliest.
std::string variable_for(const Diagnostic &diagnostic, const DataFiles &files)
{
  const std::vector<std::string> names = split(diagnostic.names, ' ');
  for (const std::string &name : names)
    if (FieldSeries(files, {"", name}).is_named())
      return name;
  for (const auto &file : files)
    for (const DataFile::Entry &entry : file->entries)
      if (!entry.standard_name.empty() && is_among(entry.standard_name, diagnostic.standard_names))
        return entry.name;
  return names[0];
}

FieldRequest request_from(const Json &wish, const DataFiles &files)
{
  FieldRequest request{"", wish.value("variable", ""), Quantity::any, wish.value("level", 0.),
                       wish.value("time_index", 0)};
  request.date = date_parameter(wish.value("date", ""), "date");
  request.units = wish.value("units", "");
  const std::string quantity = wish.value("quantity", "");
  if (const auto diagnostic = diagnostics.find(quantity); diagnostic != diagnostics.end()) {
    request.variable = variable_for(diagnostic->second, files);
    request.wanted_units = diagnostic->second.unit;
  } else if (!quantity.empty())
    request.quantity = state_quantities.at(quantity);
  return request;
}

std::vector<DataFiles> sources_of(const DataFiles &files, const FieldRequest &request)
{
  std::vector<DataFiles> sources;
  for (const auto &part : FieldSearch(files, request).parts)
    sources.push_back({std::make_shared<SingleField>(part, request.variable)});
  return sources;
}

void add_times(const FieldSeries &series, std::size_t source, Json &records)
{
  static_cast<void>(MapLayout(series.first()));
  std::size_t index = 0;
  for (const RecordTime &time : series.times()) {
    records.push_back({{"date", time.seconds ? series.first().calendar.date(*time.seconds).spelled() : ""},
                       {"precision", time.precision},
                       {"lead", time.lead},
                       {"statistic", series.first().statistic},
                       {"bounds", {time.mean_from, time.mean_until}},
                       {"levels", series.levels(index)},
                       {"source", source},
                       {"time_index", index}});
    ++index;
  }
}

bool is_global(const StoredField &field)
try {
  require_global_grid(field);
  return true;
} catch (const InputError &) {
  return false;
}

Json read_on_map(const FieldSeries &series, std::size_t time, std::optional<double> level,
                 std::vector<double> &values)
{
  const StoredField &stored = series.holder(time, level);
  const MapLayout layout(stored);
  Record record{};
  const MapField field = layout.read(series, time, level, layout.grid->whole(), record);
  const std::size_t n = field.values.size();
  values = field.values;
  values.resize(4 * n);
  for (std::size_t i = 0; i < n; ++i) {
    const Place place = field.place(i);
    values[n + i] = place.longitude;
    values[2 * n + i] = place.latitude;
    if (const auto point = static_cast<long>(i); stored.wind_axes == StoredField::WindAxes::grid) {
      const Vector3 axis = field.grid->along_rows(point % field.part.count[0], point / field.part.count[0]);
      values[3 * n + i] = std::atan2(dot(axis, place.north()), dot(axis, place.east()));
    }
  }
  return {{"units", record.units}, {"shape", {field.part.count[1], field.part.count[0]}}};
}

Json read_on_globe(const Record &record, std::vector<double> &values)
{
  GlobalField field = global_field(record);
  values = std::move(field.values);
  return {{"units", record.units},
          {"first_longitude", field.first_longitude},
          {"n_longitudes", field.n_longitudes},
          {"latitudes", field.latitudes}};
}

} // namespace

nlohmann::json list_quantities(const DataFiles &files)
{
  Json names = Json::array();
  const auto add_present = [&](const auto &quantities) {
    for (const auto &entry : quantities)
      if (FieldSeries(files, request_from({{"quantity", entry.first}}, files)).exists())
        names.push_back(entry.first);
  };
  add_present(state_quantities);
  add_present(diagnostics);
  return names;
}

nlohmann::json list_times(const DataFiles &files, const nlohmann::json &wish)
{
  const FieldRequest request = request_from(wish, files);
  const FieldSeries series(files, request);
  Json records = Json::array();
  if (!series.is_named())
    return records;
  series.require();
  const bool is_precipitation = wish.value("quantity", "") == "precipitation";
  if (const std::string &statistic = series.first().statistic;
      request.quantity == Quantity::any && !statistic.empty() &&
      !is_among(statistic, is_precipitation ? "mean sum" : "mean median"))
    series.refuse("it holds a statistic (", statistic, "), not the weather itself. Use another file.");
  std::size_t source = 0;
  for (const DataFiles &own : is_precipitation ? sources_of(files, request) : std::vector<DataFiles>{files})
    add_times(FieldSeries(own, request), source++, records);
  return records;
}

nlohmann::json read_field(const DataFiles &files, const nlohmann::json &wish, std::vector<double> &values)
{
  const FieldRequest request = request_from(wish, files);
  const FieldSeries series(
      wish.contains("source") ? sources_of(files, request).at(wish.at("source").get<std::size_t>()) : files,
      request);
  series.require();
  FieldOrigin origin;
  const std::size_t time = series.choose_time(origin);
  const std::optional<double> level = series.choose_level(time, origin);
  Json answer = is_global(series.holder(time, level)) ? read_on_globe(series.read(time, level), values)
                                                      : read_on_map(series, time, level, values);
  if (const std::string units = answer.at("units");
      !request.wanted_units.empty() && units != request.wanted_units)
    series.refuse("its units, ", cited(units), ", cannot be converted to ", request.wanted_units,
                  ". Set its attribute 'units' to the true ones.");
  answer["date"] = origin.date ? origin.date->date.spelled() : "";
  answer["level"] = origin.level.value_or(0);
  return answer;
}
} // namespace bora::internal

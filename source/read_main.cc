/// @file
/// The program bora-read, through which the Python tools read NetCDF and GRIB files by Bora's own rules.
///
/// Each line of its input is a request in JSON: `files`, and any of `quantity`, `variable`, `level`, `date`,
/// `time_index` and `units`. The answer is a line of JSON, followed by the field as native doubles, row by
/// row from the south. Unless its grid is a global one of longitudes and latitudes, three more such arrays
/// follow, in radians: each point's longitude and latitude, and the angle from east to the axis of a wind's
/// first component. With `"list": true` it has the times and levels instead; after a refusal, only `error`.

#include "input/field_input.h"

#include <nlohmann/json.hpp>

#include <iostream>

namespace
{
using namespace bora;
using namespace bora::internal;
using Json = nlohmann::json;

FieldRequest request_from(const Json &wish)
{
  const std::map<std::string, Quantity> quantities{{"", Quantity::any},
                                                   {"height", Quantity::height},
                                                   {"temperature", Quantity::temperature},
                                                   {"u", Quantity::eastward_wind},
                                                   {"v", Quantity::northward_wind}};
  FieldRequest request{"", wish.value("variable", ""), quantities.at(wish.value("quantity", "")),
                       wish.value("level", 0.), wish.value("time_index", 0)};
  request.date = date_parameter(wish.value("date", ""), "date");
  request.units = wish.value("units", "");
  return request;
}

Json contents(const FieldSeries &series)
{
  Json records = Json::array();
  if (!series.is_named())
    return records;
  series.require();
  static_cast<void>(MapLayout(series.first()));
  for (const RecordTime &time : series.times()) {
    const bool is_mean = series.first().statistic == "mean";
    records.push_back({{"date", time.seconds ? series.first().calendar.date(*time.seconds).spelled() : ""},
                       {"precision", time.precision},
                       {"lead", time.lead},
                       {"is_mean", is_mean},
                       {"bounds", {is_mean ? time.mean_from : 0, is_mean ? time.mean_until : 0}},
                       {"levels", series.levels(records.size())}});
  }
  return records;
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

Json read_field(const FieldSeries &series, std::vector<double> &values)
{
  series.require();
  FieldOrigin origin;
  const std::size_t time = series.choose_time(origin);
  const std::optional<double> level = series.choose_level(time, origin);
  Json answer = is_global(series.holder(time, level)) ? read_on_globe(series.read(time, level), values)
                                                      : read_on_map(series, time, level, values);
  answer["date"] = origin.date ? origin.date->date.spelled() : "";
  answer["level"] = origin.level.value_or(0);
  return answer;
}
} // namespace

int main()
{
  std::vector<std::string> names;
  DataFiles files;
  for (std::string line; std::getline(std::cin, line);) {
    Json answer;
    std::vector<double> values;
    try {
      const Json wish = Json::parse(line);
      if (const auto wanted = wish.at("files").get<std::vector<std::string>>(); wanted != names) {
        files = open_data_files(wanted);
        names = wanted;
      }
      const FieldSeries series(files, request_from(wish));
      answer = wish.value("list", false) ? Json{{"times", contents(series)}} : read_field(series, values);
    } catch (const std::exception &error) {
      answer = {{"error", error.what()}};
      values.clear();
    }
    std::cout << answer.dump(-1, ' ', true, Json::error_handler_t::replace) << '\n';
    std::cout.write(reinterpret_cast<const char *>(values.data()),
                    static_cast<std::streamsize>(values.size() * sizeof(double)));
    std::cout.flush();
  }
}

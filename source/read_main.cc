/// @file
/// The program bora-read, through which the Python tools read NetCDF and GRIB files by Bora's own rules.
///
/// Each line of its input is a request in JSON: `files`, and any of `quantity`, `variable`, `level`, `date`,
/// `time_index` and `units`. The answer is a line of JSON, followed by the field as native doubles, row by
/// row from the south. With `"list": true` it has the times and levels instead; after a refusal, only
/// `error`.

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
  require_global_grid(series.first());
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

Json read_field(const FieldSeries &series, std::vector<double> &values)
{
  series.require();
  require_global_grid(series.first());
  FieldOrigin origin;
  const std::size_t time = series.choose_time(origin);
  const Record record = series.read(time, series.choose_level(time, origin));
  GlobalField field = global_field(record);
  values = std::move(field.values);
  return {{"date", origin.date ? origin.date->date.spelled() : ""},
          {"level", origin.level.value_or(0)},
          {"units", record.units},
          {"first_longitude", field.first_longitude},
          {"n_longitudes", field.n_longitudes},
          {"latitudes", field.latitudes}};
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

#include "input/field_input.h"

#include "regridding/polar_wind.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
bool is_missing(double value)
{
  return std::isnan(value);
}

/// Reads the requested record, and begins its report.
Record read_record(const FieldSeries &series, const FieldRequest &request, FieldOrigin &origin,
                   void (*require_grid)(const StoredField &))
{
  FieldOrigin of_time;
  const std::size_t time = series.choose_time(of_time);
  origin = of_time;
  origin.report.clear();
  const std::optional<double> level = series.choose_level(time, origin);
  origin.report += of_time.report;
  require_grid(series.holder(time, level));
  Record record = series.read(time, level);
  origin.name = record.field->name;
  if (const std::string &wanted = request.wanted_units;
      !wanted.empty() && !record.units.empty() && record.units != wanted)
    origin.warnings.push_back(text("its units, ", cited(record.units), ", cannot be converted to ",
                                   cited(wanted),
                                   ", so its values are taken as they are. Correct Units or File units."));
  return record;
}

template <typename Field, typename Position>
void complete_report(FileField<Field> &field, const Record &record, std::size_t n_columns,
                     const Position &position)
{
  const std::vector<double> &values = field.values;
  const auto lowest = std::min_element(values.begin(), values.end());
  const auto highest = std::max_element(values.begin(), values.end());
  field.units = record.units;
  field.report = text(field.name, ": ", n_columns, " x ", values.size() / n_columns, " points",
                      n_columns < record.field->columns.size() ? ", repeated column dropped" : "",
                      field.report, ", from ", *lowest, " to ", *highest,
                      record.units == "1" ? "" : " " + record.units, record.conversion);
  if (*lowest < *highest)
    field.report += text("; least at ", position(lowest - values.begin()), "; greatest at ",
                         position(highest - values.begin()));
}
} // namespace

FileField<GlobalField> read_global_field(const FieldRequest &request)
{
  return read_global_field(open_data_files({request.file}), request);
}

FileField<GlobalField> read_global_field(const DataFiles &files, const FieldRequest &request,
                                         const std::function<double(const Place &)> &fill)
{
  const FieldSeries series(files, request);
  series.require();
  FileField<GlobalField> field;
  const Record record = read_record(series, request, field, require_global_grid);
  static_cast<GlobalField &>(field) = global_field(record);
  if (is_wind(request.quantity))
    drop_empty_poles(field);
  for (std::size_t i = 0; fill && i < field.values.size(); ++i)
    field.values[i] = is_missing(field.values[i]) ? fill(field.place(i)) : field.values[i];
  if (std::any_of(field.values.begin(), field.values.end(), is_missing))
    throw InputError(text(field.name, ": ", describe_gaps(field, *record.field), ". ", filling_advice,
                          field.level ? " Or choose a level above the ground." : ""));
  complete_report(field, record, field.n_longitudes,
                  [&](std::size_t i) { return position_text(field.place(i)); });
  return field;
}

FileField<WindowField> read_window_field(const FieldRequest &request)
{
  const FieldSeries series(open_data_files({request.file}), request);
  series.require();
  FileField<WindowField> field;
  const Record record = read_record(series, request, field, require_longitudes_and_latitudes);
  static_cast<WindowField &>(field) = window_field(record);
  field.report =
      text(field.name, ": ", field.longitudes.size(), " x ", field.latitudes.size(), " points from ",
           position_text({field.longitudes.front(), field.latitudes.front()}), " to ",
           position_text({field.longitudes.back(), field.latitudes.back()}), field.report, record.conversion);
  return field;
}

FileField<SliceField> read_slice_field(const FieldRequest &request)
{
  const FieldSeries series(open_data_files({request.file}), request);
  series.require();
  FileField<SliceField> field;
  const Record record = read_record(series, request, field, require_slice_grid);
  static_cast<SliceField &>(field) = slice_field(record);

  const std::size_t n = field.x.size();
  const auto position = [&](std::size_t i) {
    return text("x = ", field.x[i % n], " m, z = ", field.z[i / n], " m");
  };
  for (std::size_t i = field.values.size(); i-- > 0;) {
    if (!is_missing(field.values[i]))
      continue;
    if (i + n >= field.values.size() || (i >= n && !is_missing(field.values[i - n])))
      series.refuse("its value at ", position(i), " is missing. Fill all points above the ground.");
    field.values[i] = field.values[i + n];
  }
  complete_report(field, record, n, position);
  return field;
}

std::string start_date_of(const FieldOrigin &origin, const std::string &made_up,
                          const std::function<void(const std::string &)> &log)
{
  if (origin.date)
    return real_date(origin.date->date).spelled();
  log(text("Warning: ", origin.name, ": ",
           origin.date_fault.empty() ? "it has no date"
                                     : "its times cannot be read as dates (" + origin.date_fault + ")",
           ". So the dates of the input files are not compared, and the output's date, ", made_up,
           ", is made up. Give it a time with CF's units and calendar."));
  return made_up;
}
} // namespace bora::internal

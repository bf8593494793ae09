#include "input/record_reader.h"

#include "text/spelling.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;

/// A list for a message, with the middle of a long one left out.
template <typename Item>
std::string listed(const std::vector<Item> &items)
{
  constexpr std::size_t most = 40;
  std::string list;
  for (std::size_t i = 0; i < items.size(); ++i)
    if (i < most || i + 1 == items.size())
      list += text(i == 0 ? "" : i > most ? " ... " : ", ", std::setprecision(10), items[i]);
  return list;
}

bool spans(const Variable &coordinate, const NetcdfSource::Dimension &dimension)
{
  return coordinate.dimensions.size() == 1 && coordinate.dimensions[0].name == dimension.name;
}

/// Whether @p parts are whole first parts of @p date, as "2011-01-15 12" is of "2011-01-15 12:00:00".
bool begins_date(const std::string &parts, const std::string &date)
{
  return date.rfind(parts, 0) == 0 && date.find_first_of("0123456789", parts.size()) != parts.size();
}
} // namespace

RecordReader::RecordReader(const FieldRequest &request)
    : request(request), file(request.file), variable(require_field(file, request))
{
  for (std::size_t position = 0; position < variable.dimensions.size(); ++position)
    add_dimension(position);
  add_coordinates_without_dimension();
}

void RecordReader::add_dimension(std::size_t position)
{
  const NetcdfSource::Dimension &dimension = variable.dimensions[position];
  const auto is_coordinate = [&](const Variable &other) {
    return spans(other, dimension) && axis_kind(file, other) != AxisKind::unknown;
  };
  const Variable *found = file.find(dimension.name);
  if (found == nullptr || !is_coordinate(*found)) {
    const auto other = std::find_if(file.variables().begin(), file.variables().end(), is_coordinate);
    found = other == file.variables().end() ? nullptr : &*other;
  }
  if (dimension.length == 0)
    refuse("its dimension '", dimension.name, "' is empty. Use a complete file.");
  if (found != nullptr)
    axes.insert({axis_kind(file, *found), {found, position, dimension.length}});
  else if (lower_case(dimension.name) == "time")
    axes.insert({AxisKind::time, {nullptr, position, dimension.length}});
}

/// A file of one time or level often keeps it as a scalar. GRIB converters put the time of validity apart.
void RecordReader::add_coordinates_without_dimension()
{
  const std::vector<std::string> named = split(file.attribute(variable, "coordinates"), ' ');
  for (const Variable &other : file.variables()) {
    const AxisKind kind = other.dimensions.empty() ? axis_kind(file, other) : AxisKind::unknown;
    // A scalar pressure that the variable does not name may be a constant, such as CMIP's p0.
    if (kind == AxisKind::time ||
        (kind == AxisKind::pressure && std::count(named.begin(), named.end(), other.name) > 0))
      axes.insert({kind, {&other}});
  }
  const std::optional<std::size_t> position = axis(AxisKind::time).position;
  const Variable *valid = file.find("valid_time");
  if (valid != nullptr &&
      (position ? spans(*valid, variable.dimensions[*position]) : valid->dimensions.empty()))
    axes[AxisKind::time].coordinate = valid;
}

RecordReader::Axis RecordReader::axis(AxisKind kind) const
{
  const auto found = axes.find(kind);
  return found == axes.end() ? Axis() : found->second;
}

std::vector<double> RecordReader::coordinate(AxisKind kind) const
{
  const Variable *found = axis(kind).coordinate;
  return found == nullptr ? std::vector<double>() : read_axis(file, *found);
}

TimeAxis RecordReader::time_axis() const
{
  const Variable &time = *axis(AxisKind::time).coordinate;
  return {file.attribute(time, "units"), file.attribute(time, "calendar")};
}

std::vector<double> RecordReader::seconds() const
{
  std::vector<double> values = coordinate(AxisKind::time);
  if (values.empty())
    return values;
  const std::optional<double> unit = time_axis().unit_seconds();
  if (!unit)
    refuse("its times are not in units of a fixed length. Use seconds, minutes, hours or days.");
  for (double &value : values)
    value *= *unit;
  return values;
}

std::vector<double> RecordReader::read(const Selection &columns, const Selection &rows, MissingValues missing,
                                       FieldOrigin &origin) const
{
  const double factor = unit_factor(file, variable, request.quantity);
  const Axis across = axis(columns.kind);
  const Axis along = axis(rows.kind);
  origin.name = file.describe(variable);
  origin.report = text(origin.name, ": ", columns.entries.size(), " x ", rows.entries.size(), " points",
                       columns.entries.size() < across.length ? ", repeated column dropped" : "");

  const std::size_t level = choose_level(origin);
  const std::size_t time = choose_time(origin);
  std::vector<std::size_t> start(variable.dimensions.size(), 0);
  std::vector<std::size_t> count(variable.dimensions.size(), 1);
  for (std::size_t i = 0; i < start.size(); ++i) {
    const NetcdfSource::Dimension &dimension = variable.dimensions[i];
    if (i == across.position || i == along.position)
      count[i] = dimension.length;
    else if (i == axis(AxisKind::pressure).position)
      start[i] = level;
    else if (i == axis(AxisKind::time).position)
      start[i] = time;
    else if (dimension.length > 1)
      refuse("its dimension '", dimension.name, "' of length ", dimension.length,
             " is neither time nor pressure. Select one entry of it (ncks -d).");
  }

  const std::vector<double> block = file.read(variable, start, count, missing);
  const bool is_by_rows = along.position < across.position;
  std::vector<double> values;
  values.reserve(block.size());
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  for (const auto &row : rows.entries)
    for (const auto &column : columns.entries) {
      values.push_back(factor * block[is_by_rows ? row.second * across.length + column.second
                                                 : column.second * along.length + row.second]);
      lowest = std::min(lowest, values.back());
      highest = std::max(highest, values.back());
    }

  const std::string units = file.attribute(variable, "units");
  origin.report += text(", from ", lowest, " to ", highest, " ",
                        request.quantity == Quantity::any ? units : unit_name(request.quantity),
                        factor == 1 ? "" : " (converted from " + units + ")");
  return values;
}

std::size_t RecordReader::choose_level(FieldOrigin &origin) const
{
  const std::vector<double> levels = coordinate(AxisKind::pressure);
  if (levels.empty())
    return 0;
  if (request.quantity == Quantity::relief)
    refuse("it lies on pressure levels, so it is no orography. Name another variable or file.");
  for (std::size_t i = 0; i < levels.size(); ++i)
    if (levels.size() == 1 || is_same_level(levels[i], request.level)) {
      origin.level = levels[i];
      origin.report += text(", at ", levels[i], " hPa");
      return i;
    }
  refuse("it has no level at ", request.level, " hPa. Choose one of ", listed(levels), ".");
}

std::size_t RecordReader::index_of_seconds(double wanted) const
{
  const std::vector<double> times = seconds();
  if (times.empty())
    refuse("it has no times. Give it a time coordinate.");
  const auto nearest = std::min_element(times.begin(), times.end(), [&](double a, double b) {
    return std::abs(a - wanted) < std::abs(b - wanted);
  });
  if (std::abs(*nearest - wanted) > 1e-6 + 2e-7 * std::abs(wanted)) // Times may be single-precision.
    refuse("it has no record at ", std::setprecision(10), wanted, " s. Choose one of ", listed(times), " s.");
  return nearest - times.begin();
}

std::size_t RecordReader::index_of_date(const std::vector<double> &times) const
{
  const TimeAxis calendar = time_axis();
  // The index goes first, because the last days of a 360-day February share one date.
  const auto hint = static_cast<std::size_t>(request.time_index);
  if (hint < times.size() && begins_date(request.date, calendar.date(times[hint])))
    return hint;
  std::vector<std::string> dates;
  for (const double value : times) {
    dates.push_back(calendar.date(value));
    if (begins_date(request.date, dates.back()))
      return dates.size() - 1;
  }
  refuse("it has no record for ", cited(request.date), ", only for ", listed(dates),
         ". Choose a date that all files have.");
}

std::size_t RecordReader::choose_time(FieldOrigin &origin) const
{
  const std::vector<double> times = coordinate(AxisKind::time);
  const std::size_t n_times = axis(AxisKind::time).length;
  const bool has_dates = !times.empty() && !time_axis().date(times[0]).empty();
  auto index = static_cast<std::size_t>(request.time_index);
  if (request.seconds)
    index = index_of_seconds(*request.seconds);
  else if (has_dates && !request.date.empty())
    index = index_of_date(times);
  else if (index >= n_times)
    refuse("it has ", n_times, " time(s), so the time index ", request.time_index,
           " does not exist. Indices start at 0.");

  origin.time_index = static_cast<int>(index);
  origin.date = has_dates ? time_axis().date(times[index]) : "";
  if (!origin.date.empty())
    origin.report += ", " + origin.date;
  if (n_times > 1)
    origin.report += text(", time index ", index, " of ", n_times, " times");
  return index;
}
} // namespace bora::internal

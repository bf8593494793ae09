#include "input/field_input.h"

#include "input/record_reader.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Selection = RecordReader::Selection;

/// Coordinates this close (degrees) are the same: files round them, or keep them in single precision.
constexpr double same_angle = 1e-3;

Selection ascending(AxisKind kind, const std::vector<double> &values)
{
  Selection selection{kind, {}};
  for (std::size_t i = 0; i < values.size(); ++i)
    selection.entries.emplace_back(values[i], i);
  std::sort(selection.entries.begin(), selection.entries.end());
  return selection;
}

std::vector<double> angles(const RecordReader &reader, AxisKind kind)
{
  std::vector<double> values = reader.coordinate(kind);
  if (values.empty())
    reader.refuse("it is not on a longitude-latitude grid. It needs one-dimensional coordinates in "
                  "degrees_east and degrees_north; regrid it (cdo remapbil).");
  return values;
}

[[noreturn]] void refuse_as_regional(const RecordReader &reader, const char *name,
                                     const std::vector<double> &values)
{
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  reader.refuse("its ", values.size(), " ", name, " from ", *lowest, " to ", *highest,
                " make a regional or irregular grid. Use a global one with evenly spaced longitudes.");
}

/// From 0° eastward, each once.
Selection global_longitudes(const RecordReader &reader)
{
  const std::vector<double> given = angles(reader, AxisKind::longitude);
  std::vector<double> wrapped = given;
  for (double &value : wrapped)
    value -= 360 * std::floor((value + same_angle) / 360);
  Selection selection = ascending(AxisKind::longitude, wrapped);
  auto &entries = selection.entries;
  entries.erase(std::unique(entries.begin(), entries.end(),
                            [](const auto &a, const auto &b) { return b.first - a.first < same_angle; }),
                entries.end());

  const double spacing = 360 / static_cast<double>(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i)
    if (entries.size() < 4 ||
        std::abs(entries[i].first - entries[0].first - static_cast<double>(i) * spacing) > spacing / 10)
      refuse_as_regional(reader, "longitudes", given);
  return selection;
}

Selection global_latitudes(const RecordReader &reader)
{
  const std::vector<double> given = angles(reader, AxisKind::latitude);
  Selection selection = ascending(AxisKind::latitude, given);
  auto &entries = selection.entries;
  const std::size_t n = entries.size();
  double widest = 0;
  for (std::size_t i = 1; i < n; ++i) {
    if (entries[i].first - entries[i - 1].first < 2 * same_angle)
      reader.refuse("the latitude ", entries[i].first, " is repeated. Give each row once.");
    widest = std::max(widest, entries[i].first - entries[i - 1].first);
  }
  // A grid of equal areas has its last row farther from the pole than from the row before.
  const auto reaches_pole = [&](double last) {
    return last > 0 && last < 90 + same_angle && 90 - last < 1.5 * widest;
  };
  if (n < 3 || !reaches_pole(entries.back().first) || !reaches_pole(-entries.front().first))
    refuse_as_regional(reader, "latitudes", given);
  for (auto &entry : entries)
    if (std::abs(entry.first) > 90 - same_angle)
      entry.first = std::copysign(90, entry.first);
  return selection;
}

/// Also puts the coordinate's values into @p knots.
Selection slice_axis(const RecordReader &reader, AxisKind kind, std::vector<double> &knots)
{
  Selection selection = ascending(kind, reader.coordinate(kind));
  for (const auto &entry : selection.entries)
    knots.push_back(entry.first);
  if (knots.size() < 2 || std::adjacent_find(knots.begin(), knots.end()) != knots.end())
    reader.refuse(
        "it is not on a vertical slice. It needs the coordinates x and z in m or km, each with two or "
        "more values and none repeated.");
  return selection;
}
} // namespace

FileField<GlobalField> read_global_field(const FieldRequest &request)
{
  const RecordReader reader(request);
  const Selection columns = global_longitudes(reader);
  const Selection rows = global_latitudes(reader);
  FileField<GlobalField> field;
  field.first_longitude = columns.entries[0].first * radians_per_degree;
  field.n_longitudes = columns.entries.size();
  for (const auto &row : rows.entries)
    field.latitudes.push_back(row.first * radians_per_degree);
  field.values = reader.read(columns, rows, MissingValues::refused, field);
  return field;
}

FileField<SliceField> read_slice_field(const FieldRequest &request)
{
  const RecordReader reader(request);
  FileField<SliceField> field;
  const Selection columns = slice_axis(reader, AxisKind::distance, field.x);
  const Selection rows = slice_axis(reader, AxisKind::altitude, field.z);
  field.values = reader.read(columns, rows, MissingValues::as_nan, field);

  const std::size_t n = field.x.size();
  for (std::size_t i = field.values.size(); i-- > 0;) {
    if (!std::isnan(field.values[i]))
      continue;
    if (i + n >= field.values.size() || (i >= n && !std::isnan(field.values[i - n])))
      reader.refuse("its value at x = ", field.x[i % n], " m, z = ", field.z[i / n],
                    " m is missing. Fill all points above the ground.");
    field.values[i] = field.values[i + n];
  }
  return field;
}

bool has_field(const FieldRequest &request)
{
  return find_field(NetcdfSource(request.file), request) != nullptr;
}

std::vector<double> field_times(const FieldRequest &request)
{
  return RecordReader(request).seconds();
}
} // namespace bora::internal

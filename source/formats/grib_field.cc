#include <bora/base/errors.h>

#include "formats/grib_grid.h"
#include "formats/grib_meaning.h"
#include "text/spelling.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
namespace
{
/// What tells one message of a field from another.
struct Record
{
  std::size_t message;
  RecordTime time;
  double level; ///< As grib::level_of().
};

class GribField : public StoredField
{
public:
  GribField(std::shared_ptr<const GribIndex> file, const std::string &file_name, std::vector<Record> records)
      : index(std::move(file))
  {
    const GribMessage first = index->header(records[0].message);
    const DataFile::Entry entry = grib::entry_of(first);
    name = text(file_name, ", variable '", entry.name, "'");
    units = first.word("units") != "unknown"             ? first.word("units")
            : entry.standard_name == "surface_altitude"  ? "m"
            : entry.standard_name == "relative_humidity" ? "%"
                                                         : "";
    statistic = grib::statistic_of(first);
    member = grib::member_of(first);
    traits = grib::traits_of(first);
    phase = grib::phase_of(first);
    missing_rule = "the message's bitmap";
    if (!records[0].time.seconds)
      date_fault = text("the date ", cited(first.word("dataDate")), " or the step does not exist");
    describe_grid(first);

    std::set<double> distinct_levels;
    for (const Record &record : records)
      distinct_levels.insert(record.level);
    describe_levels(first, distinct_levels);

    const auto key = [](const RecordTime &time) { return std::pair(time.seconds, time.lead); };
    std::stable_sort(records.begin(), records.end(),
                     [&](const Record &a, const Record &b) { return key(a.time) < key(b.time); });
    times.clear();
    for (const Record &record : records) {
      if (times.empty() || key(times.back()) != key(record.time))
        times.push_back(record.time);
      const auto level = std::distance(distinct_levels.begin(), distinct_levels.find(record.level));
      messages.insert({{times.size() - 1, level}, record.message});
    }
  }

  bool has_record(std::size_t time, std::size_t level) const override
  {
    return messages.count({time, level}) > 0;
  }

  bool is_empty(std::size_t time, std::size_t level) const override
  {
    const GribMessage header = index->header(messages.at({time, level}));
    return header.integer("edition") == 2
               ? header.integer("numberOfValues") == 0
               : header.integer("bitmapPresent") != 0 && StoredField::is_empty(time, level);
  }

  std::vector<double> read(std::size_t time, std::size_t level) const override
  {
    std::vector<double> values = layout->by_rows(index->message(messages.at({time, level})).values());
    if (values.empty())
      throw InputError(text(name, ": its values do not fit its grid. Use a whole, undamaged field."));
    return values;
  }

private:
  void describe_grid(const GribMessage &first)
  {
    layout.emplace(first);
    columns = layout->columns;
    rows = layout->rows;
    projection = layout->projection;
    if (!columns.empty())
      grid = projection.empty() ? Grid::longitude_latitude : Grid::projected;
    if (first.has("uvRelativeToGrid"))
      wind_axes = first.integer("uvRelativeToGrid") != 0 ? WindAxes::grid : WindAxes::east_and_north;
    if (first.word("gridType") == "sh") {
      grid_description = "spherical harmonics";
      grid_remedy = "Transform them with `cdo sp2gp IN OUT`.";
    } else if (grid != Grid::longitude_latitude)
      grid_description = "a grid of the type " + cited(first.word("gridType"));
  }

  void describe_levels(const GribMessage &first, const std::set<double> &values)
  {
    const std::string type = grib::level_type(first);
    if (type == "isobaric")
      levels = {Levels::Kind::pressure, {values.begin(), values.end()}};
    else if (grib::is_soil(type))
      levels = {Levels::Kind::soil, {values.begin(), values.end()}, "in the soil"};
    else if (type == "surface")
      levels = {Levels::Kind::ground};
    else if (type == "hybrid" && first.has("pv"))
      levels = Levels::between(first.numbers("pv"), {values.begin(), values.end()});
    else if (is_among(type, "hybrid sigma generalVertical generalVerticalLayer"))
      levels = {Levels::Kind::other,
                {},
                text("on model levels (", type, ") that have no formula for their pressure")};
    else
      levels = {Levels::Kind::other, {}, "on levels of the type " + cited(type)};
    if (levels.pressures.empty() && values.size() > 1)
      fault = text("it has ", values.size(),
                   " levels that are no pressures. Select one, as with `grib_copy -w level=", *values.begin(),
                   " IN OUT`.");
  }

  std::shared_ptr<const GribIndex> index;
  std::optional<GribGrid> layout;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> messages; ///< By time and level.
};

class GribFile : public DataFile
{
public:
  explicit GribFile(const DataPath &path) : index(std::make_shared<GribIndex>(path))
  {
    std::map<std::string, std::size_t> known;
    std::map<std::tuple<std::string, std::optional<double>, double, double>, int> copies;
    for (std::size_t i = 0; i < index->size(); ++i)
      try {
        const GribMessage message = index->header(i);
        const DataFile::Entry label = grib::entry_of(message);
        const Record record{i, grib::time_of(message), grib::level_of(message)};
        std::string kind = text(label.name, " ", grib::level_type(message), " ", grib::statistic_of(message),
                                " ", grib::member_of(message), " ", joined(grib::traits_of(message), " "),
                                " ", message.word("md5GridSection"));
        // A message that has the place of another begins a field of its own, so that the two are compared.
        kind += text(" ", copies[{kind, record.time.seconds, record.time.lead, record.level}]++);
        const auto [entry, is_new] = known.emplace(kind, entries.size());
        if (is_new) {
          entries.push_back(label);
          records.emplace_back();
        }
        records[entry->second].push_back(record);
      } catch (const InputError &error) {
        remark = error.what(); // The run may not need it.
      }
    if (entries.empty())
      throw InputError(remark);
  }

  StoredFields fields(std::size_t entry) const override
  {
    return {std::make_shared<GribField>(index, name, records[entry])};
  }

private:
  std::shared_ptr<const GribIndex> index;
  std::vector<std::vector<Record>> records; ///< For each entry.
};
} // namespace

std::unique_ptr<DataFile> open_grib(const DataPath &file)
{
  return std::make_unique<GribFile>(file);
}
} // namespace bora::internal

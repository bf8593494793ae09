#pragma once

#include <bora/base/errors.h>

#include "formats/stored_field.h"
#include "input/field_request.h"

namespace bora::internal
{
using DataFiles = std::vector<std::shared_ptr<const DataFile>>;

/// The files of those @p names.
DataFiles open_data_files(const std::vector<std::string> &names);

/// The names of the files, and of the fields in them, for messages.
std::string file_names(const DataFiles &files);
std::string field_names(const DataFiles &files);

/// One level of a field at one time, as its file lays it out.
struct Record
{
  const StoredField *field;
  std::vector<double> values; ///< Converted, row by row. Missing ones are NaN.
  std::string units;          ///< Of those values.
  std::string conversion;     ///< For the log: " (converted from m2 s-2)", or "".
};

/**
 * One quantity at all the times and levels that some files hold of it. Whatever Bora reads from NetCDF and
 * GRIB goes through this class, which alone knows how variables, units, times and levels are chosen.
 */
class FieldSeries
{
public:
  /// Looks for what @p wanted describes, in @p files instead of its own file. Reads no values.
  FieldSeries(const DataFiles &files, FieldRequest wanted);

  /// Whether a variable has the right name, be it on the right kind of level or not.
  bool is_named() const { return !parts.empty() || !unsuitable.empty(); }

  /// Whether there is a suitable variable. The functions after require() need one.
  bool exists() const { return !parts.empty(); }

  /// Throws InputError unless there is a suitable variable with just one value for a place, level and time.
  void require() const;

  const StoredField &first() const { return *parts[0]; }

  /// In the order of FieldRequest::time_index. Of the records for one time, that with the shortest lead.
  std::vector<RecordTime> times() const;

  /// The requested time, which it describes in @p origin.
  std::size_t choose_time(FieldOrigin &origin) const;

  /// The pressures at that @p time, in hPa and in the file's order. Empty if the field is on none.
  std::vector<double> levels(std::size_t time) const;

  /// The requested one of those, which it describes in @p origin.
  std::optional<double> choose_level(std::size_t time, FieldOrigin &origin) const;

  /// The stored field that has a record, whose grid the record lies on.
  const StoredField &holder(std::size_t time, std::optional<double> level) const
  {
    return *find(time, level).first.field;
  }

  /// The whole record, or a @p part of it.
  Record read(std::size_t time, std::optional<double> level,
              const std::optional<RecordPart> &part = {}) const;

  /// Throws an InputError that names file and variable, followed by @p parts.
  template <typename... Words>
  [[noreturn]] void refuse(const Words &...words) const
  {
    throw InputError(text(first().name, ": ", words...));
  }

private:
  /// One time of one part.
  struct Slot
  {
    const StoredField *field;
    std::size_t time;

    const RecordTime &when() const { return field->times[time]; }
  };

  /// Where a record is, and the number of its level there.
  std::pair<Slot, std::size_t> find(std::size_t time, std::optional<double> level) const;

  void add_parts(const DataFile &file);
  std::string objection(const StoredField &field) const;
  void arrange_times();
  std::optional<std::size_t> find_date(const DateChoice &wanted) const;
  std::size_t find_seconds(double wanted) const;
  std::size_t find_time(FieldOrigin &origin) const;
  std::string spelled_dates() const;
  void convert(Record &record) const;

  FieldRequest request;
  std::vector<std::shared_ptr<const StoredField>> parts;
  std::string unsuitable;               ///< The message about the likeliest variable that is no part.
  std::string absent;                   ///< The message if there is not even that.
  std::vector<std::vector<Slot>> slots; ///< For each time.
};

/// A list for a message, with the middle of a long one left out.
template <typename Item>
std::string listed(const std::vector<Item> &items)
{
  constexpr std::size_t most = 60;
  std::ostringstream list;
  list.precision(10);
  for (std::size_t i = 0; i < items.size(); ++i)
    if (i < most || i + 1 == items.size())
      list << (i == 0 ? "" : i > most ? " ... " : ", ") << items[i];
  return list.str();
}
} // namespace bora::internal

#pragma once

#include "input/field_search.h"

namespace bora::internal
{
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
 * GRIB goes through this class, which alone knows how units, times and levels are chosen.
 */
class FieldSeries
{
public:
  /// Looks for what @p wanted describes, in @p files instead of its own file. Reads no values.
  FieldSeries(const DataFiles &files, FieldRequest wanted);

  /// Of one DerivedField.
  FieldSeries(const std::shared_ptr<const StoredField> &field, Quantity quantity);

  /// Adds a DerivedField with levels that a @p time lacks.
  void add(std::size_t time, const std::shared_ptr<const StoredField> &field);

  /// Whether a variable has the right name, be it on the right kind of level or not.
  bool is_named() const { return exists() || !found.unsuitable.empty(); }

  /// Whether there is a suitable variable. The functions after require() need one.
  bool exists() const { return !found.parts.empty(); }

  /// Throws InputError unless there is a suitable variable, of one member.
  void require() const;

  const StoredField &first() const { return *found.parts[0]; }

  /// One of the fields that have a @p time. Those of other times may differ from it in every way.
  const StoredField &field_at(std::size_t time) const { return *slots[time][0].field; }

  /// In the order of FieldRequest::time_index. Of the records for one time, that with the shortest lead.
  std::vector<RecordTime> times() const;

  /// The requested time, which it describes in @p origin.
  std::size_t choose_time(FieldOrigin &origin) const;

  /// The pressures at that @p time, in hPa and in the file's order. Empty if the field is on none.
  std::vector<double> levels(std::size_t time) const;

  /// The requested one of those, which it describes in @p origin.
  std::optional<double> choose_level(std::size_t time, FieldOrigin &origin) const;

  /// Whether all values of a record are missing.
  bool is_empty(std::size_t time, double level) const;

  /// The stored field that has a record, whose grid the record lies on.
  const StoredField &holder(std::size_t time, std::optional<double> level) const
  {
    return *find(time, level).slot.field;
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

  /// Where a record is.
  struct Address
  {
    bool is_empty() const { return slot.field->is_empty(slot.time, level); }

    Slot slot;
    std::size_t level;
  };

  std::vector<Address> places(std::size_t time, std::optional<double> level) const;

  /// Throws InputError if there is none, or if several disagree.
  Address find(std::size_t time, std::optional<double> level) const;

  Record read(const Address &address, const std::optional<RecordPart> &part) const;
  void arrange_times();
  std::optional<std::size_t> find_date(const DateChoice &wanted) const;
  std::size_t find_seconds(double wanted) const;
  std::size_t find_time(FieldOrigin &origin) const;
  std::string spelled_dates() const;
  void convert(Record &record) const;

  FieldRequest request;
  FieldSearch found;
  std::string absent;                   ///< The message if no variable has the right name.
  std::vector<std::vector<Slot>> slots; ///< For each time.
  mutable std::map<std::pair<std::size_t, double>, Address>
      agreed; ///< By time and level, of records that have twins.
};
} // namespace bora::internal

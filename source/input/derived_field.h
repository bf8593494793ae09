#pragma once

#include "dates_and_units/quantities.h"
#include "formats/stored_field.h"

#include <functional>

namespace bora::internal
{
/// A quantity on pressure levels at one time, which Bora makes from other fields when it is read.
class DerivedField : public StoredField
{
public:
  /// Gives a part of the level of a pressure (hPa), in the quantity's own units.
  using Make = std::function<std::vector<double>(double pressure, const RecordPart &)>;

  /// It has the name, the grid and the other labels of the field that it is @p like.
  DerivedField(const StoredField &like, Quantity quantity, const RecordTime &time,
               std::vector<double> pressures, Make make)
      : StoredField(like), make(std::move(make))
  {
    units = convention(quantity).unit;
    standard_name.clear();
    levels = {Levels::Kind::pressure, std::move(pressures)};
    times = {time};
    is_derived = true;
  }

  bool is_empty(std::size_t /*time*/, std::size_t /*level*/) const override { return false; }

  std::vector<double> read(std::size_t time, std::size_t level) const override
  {
    return read_part(time, level, {{0, 0}, {columns.size(), rows.size()}});
  }

  std::vector<double> read_part(std::size_t /*time*/, std::size_t level,
                                const RecordPart &part) const override
  {
    return make(levels.pressures[level], part);
  }

private:
  Make make;
};
} // namespace bora::internal

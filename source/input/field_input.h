#pragma once

#include "input/record_layout.h"

#include <algorithm>

/// @file
/// Single fields from NetCDF and GRIB files. Every fault is an InputError that names file, variable, cause
/// and remedy.

namespace bora::internal
{
/// A field with what its file says of it.
template <typename Field>
struct FileField : Field, FieldOrigin
{
  std::string units;
};

/// Reads a global longitude-latitude field. That of a wind loses polar rows that hold no values.
FileField<GlobalField> read_global_field(const FieldRequest &request);

/// The same from @p files instead of the request's own. A gap is refused, unless @p fill gives a value for
/// it.
FileField<GlobalField> read_global_field(const DataFiles &files, const FieldRequest &request,
                                         const std::function<double(const Place &)> &fill = {});

/// Reads a longitude-latitude field that may cover only a region. Missing values are NaN.
FileField<WindowField> read_window_field(const FieldRequest &request);

/// Reads a field on a vertical slice. Missing values under the ground become the lowest value above them.
FileField<SliceField> read_slice_field(const FieldRequest &request);

/// For the gaps in a single map. CDO overlooks a NaN unless it is told that this marks them.
constexpr const char *filling_advice = "Fill them, as with `cdo setmisstonn -setmissval,nan IN OUT`.";

/// For a message: how many values of @p field are missing, where the first is, and what marks them.
template <typename Field>
std::string describe_gaps(const Field &field, const StoredField &source)
{
  const std::vector<double> &values = field.values;
  const auto is_missing = [](double value) { return std::isnan(value); };
  const auto first = std::find_if(values.begin(), values.end(), is_missing);
  return text(std::count_if(first, values.end(), is_missing), " of its ", values.size(),
              " values are missing, the first at ", position_text(field.place(first - values.begin())),
              " (NaN, never written", source.missing_rule.empty() ? "" : ", ", source.missing_rule, ")");
}

/// The date of a run that starts from @p origin, or else @p made_up, with a warning.
std::string start_date_of(const FieldOrigin &origin, const std::string &made_up,
                          const std::function<void(const std::string &)> &log);
} // namespace bora::internal

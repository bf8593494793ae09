#pragma once

#include "formats/grib_message.h"
#include "formats/stored_field.h"

/// @file
/// What the keys of a GRIB message mean.

namespace bora::internal::grib
{
/// ecCodes's names for the WMO's codes and the centres' own; the code itself where it has none.
DataFile::Entry entry_of(const GribMessage &message);

/// As ecCodes calls it, but "isobaric" for pressures in any unit.
std::string level_type(const GribMessage &message);

bool is_soil(const std::string &level_type);

/// In hPa for a pressure, and in the soil the middle of a layer in m.
double level_of(const GribMessage &message);

/// It has no `seconds` if the message's date does not exist.
RecordTime time_of(const GribMessage &message);

/// These three are as in StoredField.
std::string statistic_of(const GribMessage &message);
std::string member_of(const GribMessage &message);
std::vector<std::string> traits_of(const GribMessage &message);

Phase phase_of(const GribMessage &message);
} // namespace bora::internal::grib

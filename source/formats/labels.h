#pragma once

#include "dates_and_units/calendar.h"

#include <map>

/// @file
/// What the names and the attributes of a variable tell.

namespace bora::internal
{
/// A name such as `z850` or `HGT_850mb`, in a file with a variable for each level.
struct LevelName
{
  static std::optional<LevelName> of(const std::string &name);

  std::string stem;
  double pressure; ///< hPa
  bool has_unit;   ///< Without one, the number may be a height in m.
};

/// NCL's `initial_time`, such as "03/22/2017 (00:00)". The date need not exist.
std::optional<Date> ncl_date(const std::string &words);

/// CF's `formula_terms`: for each term, the name of its variable.
std::map<std::string, std::string> formula_terms(const std::string &words);

/// What CF's `cell_methods` (section 7.3) make of a quantity: "mean", "sum", "maximum" or "minimum" over
/// time, "point" for an instant, "" if they do not say, or the name of some other statistic.
std::string statistic_in(const std::string &cell_methods);

/// What a relative humidity of 100 % is saturated over.
enum class Phase
{
  unstated,
  water,
  ice,  ///< Below 0 °C.
  mixed ///< Ice in the cold, and a blend of both from there to 0 °C.
};

/// As a description of the variable says.
Phase phase_in(const std::string &description);

/// As is the custom of the centre or the model that some @p words name.
Phase phase_of_producer(const std::string &words);
} // namespace bora::internal

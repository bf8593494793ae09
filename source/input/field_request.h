#pragma once

#include <bora/base/parameters.h>

#include "dates_and_units/date_text.h"
#include "dates_and_units/quantities.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace bora::internal
{
class Mesh;

/// The level that is read, in hPa, where a file has several and none is chosen.
constexpr double usual_level = 500;

/// Which field of which NetCDF or GRIB file to read.
struct FieldRequest
{
  /// What happens if the file has dates, but not the one that is asked for.
  enum class OtherDates
  {
    refused,
    warned_of, ///< The time index chooses, or else the seconds.
    accepted   ///< The same in silence, for what does not change.
  };

  std::string file;                    ///< A local path.
  std::string variable = {};           ///< Empty: the quantity's usual names.
  Quantity quantity = Quantity::any;   ///< See Quantity.
  double level = 0;                    ///< hPa. 0 takes the only one, or the usual one.
  int time_index = 0;                  ///< From 0, unless one of the next two chooses the time.
  std::optional<DateChoice> date = {}; ///< Applies if the file has dates.
  std::optional<double> seconds = {};  ///< Since the file's own epoch; applies if the date does not.
  OtherDates other_dates = OtherDates::refused;
  std::string units = {};            ///< Stand for those of the file.
  std::string units_parameter = {};  ///< The parameter that gives them, for messages.
  std::string default_units = {};    ///< For a file that names none.
  std::string wanted_units = {};     ///< For Quantity::any. Empty keeps the file's.
  bool needs_levels = false;         ///< Whether only a variable on pressure levels will do.
  bool on_model_levels = false;      ///< Whether only one on hybrid model levels will.
  std::string member = {};           ///< Of an ensemble, if the files have several.
  std::string member_parameter = {}; ///< That by which the user gives it. Then the files must have it.
};

/// Adds the parameter `Member` for a @p request to a @p section, which has that @p path.
inline void declare_member(const ParameterSection &section, const std::string &path, FieldRequest &request)
{
  section.add("Member", request.member,
              "Of an ensemble, the member of this number is read. GRIB may also have its mean or its median, "
              "by those words.");
  request.member_parameter = path + "/Member";
}

/// Whether two pressures are the same but for rounding.
inline bool is_same_level(double a, double b)
{
  return std::abs(a - b) < 1e-4 * std::abs(b);
}

inline bool has_level(const std::vector<double> &levels, double level)
{
  return std::any_of(levels.begin(), levels.end(), [&](double own) { return is_same_level(own, level); });
}

/// What a file says of the field that was read.
struct FieldOrigin
{
  /// Prints the report and the warnings.
  void write_to(const std::function<void(const std::string &)> &log) const
  {
    log(report);
    for (const std::string &warning : warnings)
      log("Warning: " + name + ": " + warning);
  }

  /// @p request, for the same time, level and member.
  FieldRequest matching(FieldRequest request) const
  {
    request.level = level.value_or(request.level);
    request.time_index = time_index;
    request.date = date;
    request.member = member;
    return request;
  }

  std::optional<double> level;    ///< hPa
  int time_index = 0;             ///< From 0.
  std::optional<DateChoice> date; ///< The time of validity.
  std::string member;             ///< Of an ensemble, or "".
  std::string date_fault;         ///< Why the file's times are no dates, if it has such times.
  std::string name;               ///< File and variable, to begin a message.
  std::string report;             ///< One line for the log: what was found and converted.
  std::vector<std::string> warnings;
};

/// A case that starts from a file. The run's other input follows its date and level.
class StartFromFile
{
public:
  virtual ~StartFromFile() = default;

  /// Of the field that sets the date.
  virtual const FieldOrigin &origin() const = 0;

  /// Whether it can save memory if it is told, before it is initialized, of this rank's part of the @p mesh.
  /// It must still serve other places, since cells move between ranks.
  virtual bool keeps_only_a_part() const { return false; }
  virtual void expect(const Mesh & /*mesh*/) {}
};
} // namespace bora::internal

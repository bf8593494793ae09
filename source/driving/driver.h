#pragma once

#include <bora/equations/atmosphere_problem.h>

#include <array>
#include <vector>

namespace bora::internal
{
/// What gives the air beyond open sides. It has *records* at some times, in s since the run's start, and is
/// linear between them. No function communicates.
class Driver
{
public:
  virtual ~Driver() = default;

  /// The times of the records between which a @p time lies. They are the same if one record holds then.
  virtual std::array<double, 2> records_around(double time) const = 0;

  /// At the @p time of a record. It is asked for one column after another.
  virtual AirValues air(const Location &location, double z, double time) const = 0;
};

/// A driver from files, which also gives the start.
class RecordedDriver : public Driver
{
public:
  /// Throws InputError after the last record.
  std::array<double, 2> records_around(double time) const final;

  /// Nothing if it lacks that tracer.
  virtual std::optional<double> tracer(const std::string &name, const Location &location, double z,
                                       double time) const = 0;

  /// The height in m of the ground on which its air stands, if it tells.
  virtual std::optional<double> ground(const Location &location) const = 0;

  /// Whether that ground is the Earth's, so that the shipped relief can add detail to it.
  virtual bool is_on_earth() const = 0;

  const std::string &start_date() const { return date; }

protected:
  std::vector<double> times; ///< Ascending from 0.
  std::string date;
};

/// A case whose undisturbed air may change in time, for open sides to follow.
class ChangingBackground
{
public:
  virtual ~ChangingBackground() = default;
  virtual bool background_changes() const = 0;
  virtual AirValues background_at(const Location &location, double z, double time) const = 0;
};

/// A case's own formulas: its exact solution if it has one, and else its undisturbed air.
class FormulaDriver : public Driver
{
public:
  /// With @p has_changing_tracers it has a record at every time, even if the air is steady.
  FormulaDriver(const AtmosphereProblem &problem, bool has_changing_tracers);

  std::array<double, 2> records_around(double time) const override;
  AirValues air(const Location &location, double z, double time) const override;

private:
  const AtmosphereProblem &problem;
  const ChangingBackground *changing;
  bool is_whole_state;
  bool is_steady;
};
} // namespace bora::internal

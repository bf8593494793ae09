#include "driving/driver.h"

#include <bora/base/errors.h>

#include <algorithm>

namespace bora::internal
{
std::array<double, 2> RecordedDriver::records_around(double time) const
{
  const double round_off = 1e-12 * time;
  const auto next = std::lower_bound(times.begin(), times.end(), time - round_off);
  if (next == times.end())
    throw InputError(text("The driver's last record is at ", times.back(), " s, but the run has reached ",
                          time, " s. Give a later Time/End, and a driver that reaches it."));
  return {*next <= time + round_off ? *next : next[-1], *next};
}

FormulaDriver::FormulaDriver(const AtmosphereProblem &problem, bool has_changing_tracers)
    : problem(problem), changing(dynamic_cast<const ChangingBackground *>(&problem)),
      is_whole_state(problem.has_exact_solution() || problem.prescribes_wind()),
      is_steady(!is_whole_state && !has_changing_tracers &&
                (changing == nullptr || !changing->background_changes()))
{
}

std::array<double, 2> FormulaDriver::records_around(double time) const
{
  return {is_steady ? 0 : time, is_steady ? 0 : time};
}

AirValues FormulaDriver::air(const Location &location, double z, double time) const
{
  if (is_whole_state)
    return problem.state(location, z, time);
  return changing != nullptr ? changing->background_at(location, z, time) : problem.background(location, z);
}
} // namespace bora::internal

#include "time_stepping/schedule.h"

#include <bora/base/errors.h>

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
/// Times that differ by less than this share are the same time.
constexpr double round_off = 1e-13;

/// A step typed with six digits, such as 2057.14 s for a 42nd of a day, counts as dividing its interval.
constexpr double typing_error = 1e-5;

double whole_intervals(double time, double interval)
{
  return interval > 0 ? std::floor(time / interval * (1 + round_off)) : 0;
}

double steps_needed(double duration, double wanted_step)
{
  const double ratio = duration / wanted_step;
  const double nearest = std::round(ratio);
  return std::max(1., std::abs(ratio - nearest) <= typing_error * ratio ? nearest : std::ceil(ratio));
}

/// The time between two outputs.
struct Leg
{
  double start;
  double end;
  double duration; ///< The same in all whole legs to the last bit, which end - start is not.
};

Leg leg_at(double now, double interval, double last)
{
  const double index = whole_intervals(now, interval);
  const double start = index * interval;
  const double end = (index + 1) * interval;
  if (interval <= 0 || end > last * (1 + round_off))
    return {start, last, last - start};
  return {start, end >= last * (1 - round_off) ? last : end, interval};
}

bool is_by(double time, double limit)
{
  return time <= limit * (1 + round_off);
}

/// What two legs have in common.
Leg shared(const Leg &first, const Leg &second)
{
  if (is_by(second.start, first.start))
    return is_by(first.end, second.end) ? first : Leg{first.start, second.end, second.end - first.start};
  return is_by(second.end, first.end) ? second : Leg{second.start, first.end, first.end - second.start};
}
} // namespace

PlannedStep plan_step(double now, double wanted_step, const Schedule &schedule)
{
  if (!(wanted_step > 0 && now < schedule.end))
    throw std::logic_error(text("No step of ", wanted_step, " s leads from ", now, " s to the end."));

  // Counting steps from the start of the leg avoids drift. If the wanted step has changed since then,
  // now is not among those steps' ends, and what is left of the leg is divided anew.
  const Leg to_output = leg_at(now, schedule.output_interval, schedule.end);
  const Leg to_nesting = leg_at(now, schedule.nesting_interval, schedule.end);
  Leg leg = shared(to_output, to_nesting);
  double n_steps = steps_needed(leg.duration, wanted_step);
  double taken = std::round((now - leg.start) / leg.duration * n_steps);
  const auto time_after = [&](double steps) { return leg.start + leg.duration * steps / n_steps; };
  if (std::abs(time_after(taken) - now) > round_off * now) {
    leg = {now, leg.end, leg.end - now};
    n_steps = steps_needed(leg.duration, wanted_step);
    taken = 0;
  }

  PlannedStep step;
  step.length = leg.duration / n_steps;
  const bool ends_leg = taken + 1 >= n_steps;
  step.end_time = ends_leg ? leg.end : time_after(taken + 1);
  const auto passes = [&](double interval) {
    return whole_intervals(step.end_time, interval) > whole_intervals(now, interval);
  };
  const auto completes = [&](const Leg &whole, double interval) {
    return ends_leg && is_by(whole.end, leg.end) && (!schedule.is_pause || passes(interval));
  };
  step.output = completes(to_output, schedule.output_interval);
  step.nesting = completes(to_nesting, schedule.nesting_interval) && schedule.nesting_interval > 0;
  step.last = step.end_time >= schedule.end && !schedule.is_pause;
  step.checkpoint = step.last || passes(schedule.checkpoint_interval);
  return step;
}
} // namespace bora::internal

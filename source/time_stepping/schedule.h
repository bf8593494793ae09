#pragma once

namespace bora::internal
{
/// When things happen in a run, in simulated seconds since its start.
struct Schedule
{
  double output_interval = 0;     ///< 0: at the start and the end only.
  double checkpoint_interval = 0; ///< 0: at the end only.
  double end = 0;
  double nesting_interval = 0; ///< 0: never.
  bool is_pause = false; ///< If so, the run goes on after the end, at which nothing happens for its own sake.
};

struct PlannedStep
{
  double length = 0;
  double end_time = 0; ///< Set the clock to this: adding up lengths would drift.
  bool output = false;
  bool checkpoint = false;
  bool last = false;    ///< The last step has output and a checkpoint too.
  bool nesting = false; ///< Whether the state is stored for regions, as it is at the end.
};

/// The step from @p now, which is before the end. The time up to the next output or nesting is divided into
/// equal steps no longer than @p wanted_step (up to round-off in its digits). Checkpoints do not move steps:
/// one is due at the first end of a step at or after each multiple of their interval.
PlannedStep plan_step(double now, double wanted_step, const Schedule &schedule);
} // namespace bora::internal

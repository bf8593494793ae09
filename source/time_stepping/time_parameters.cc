#include "time_stepping/time_parameters.h"

#include <bora/base/errors.h>

namespace bora::internal
{
namespace
{
constexpr double max_steps = 1e9;
}

void TimeParameters::declare(const ParameterSection &section)
{
  section.add_choice("Scheme", method, {"TR-BDF2", "Crank-Nicolson", "explicit"},
                     "TR-BDF2 and Crank-Nicolson are semi-implicit and semi-Lagrangian. The explicit scheme "
                     "is Runge-Kutta DG.");
  section.add_duration("Step", step, not_negative,
                       "No step is longer than this. Under error control it is the first step instead. For "
                       "the explicit scheme, 0 picks the largest stable one.");
  section.add_duration("End", end, not_negative, "The run ends at this simulated time.");
  section.add("Off-centring", off_centring, {0.5, 1},
              "Crank-Nicolson, and TR-BDF2's first stage, have this implicit weight θ. Above 0.5 it damps "
              "fast waves, and the scheme is of first order.");
  section.add(
      "Outer iterations", outer_iterations, {0, 10},
      "Each stage is repeated this often, with the wind of its own latest result. One doubles the cost, "
      "reduces the error of long steps, and steadies a gale over very steep mountains.");
  section.add("Error tolerance", error_tolerance, {0, 1},
              "Above 0, TR-BDF2's step follows the error estimate: the RMS error of one step over the RMS of "
              "the variable, in the worst variable.");
  section.add("Estimate error", estimate_error,
              "If true, the error estimate is reported at a fixed step too. It costs a third solve a step.");
  section.add_duration("Minimum step", min_step, not_negative,
                       "A step that fails, or errs too much, is taken again no shorter than this. 0 means "
                       "Step/32, or under error control Step/1000.");
  section.add_duration("Maximum step", max_step, not_negative,
                       "Error control takes no longer step than this. 0 means no limit.");
}

std::string TimeParameters::reason_to_ignore(const std::string &path) const
{
  if (!controls_step() && path == "Time/Maximum step")
    return "Time/Error tolerance is 0";
  const bool is_implicit_only =
      path == "Time/Off-centring" || path == "Time/Outer iterations" || path == "Time/Minimum step";
  return method == Method::explicit_runge_kutta && is_implicit_only ? "the scheme is explicit" : "";
}

void TimeParameters::validate() const
{
  if (step == 0 && method != Method::explicit_runge_kutta)
    throw InputError("Time/Step is 0, which only the explicit scheme takes. Give a step such as '900 s'.");
  if (step > 0 && end / step > max_steps)
    throw InputError(text("Time/End over Time/Step makes ", end / step, " steps; the limit is ", max_steps,
                          ". Check their units."));
  if (needs_error_estimate() && method != Method::tr_bdf2)
    throw InputError(
        "Only TR-BDF2 has an error estimate. Choose that Time/Scheme, or set Time/Error tolerance "
        "to 0 and Time/Estimate error to false.");
  if (max_step > 0 && min_step > max_step)
    throw InputError(text("Time/Minimum step (", min_step, " s) exceeds Time/Maximum step (", max_step,
                          " s). Lower the first or raise the second."));
}
} // namespace bora::internal

#include "simulation/failure.h"

#include <bora/base/errors.h>

#include "simulation/model.h"

#include <iomanip>

namespace bora::internal
{
namespace
{
std::string step_in_words(const Model &model, double length)
{
  const auto steps = model.memory().find("steps");
  return text("In the step of ", length, " s from time ", model.time(), " s (step ",
              steps == model.memory().end() ? 1 : std::llround(steps->second) + 1, "), ");
}

std::string advice(const Model &model, double length, const std::string &cause)
{
  const Configuration &configuration = model.configuration;
  const TimeParameters &time = configuration.time;
  const auto setting = [&](const char *path) { return configuration.parameters.describe(path); };
  // An error that has passed between ranks keeps nothing but its words.
  const auto speaks_of = [&](const char *words) { return cause.find(words) != std::string::npos; };
  const double stable = model.stable_step();

  if (time.method == TimeParameters::Method::explicit_runge_kutta && std::isfinite(stable))
    return length > stable ? text("The explicit scheme is unstable at this step: set Time/Step = 0, which ",
                                  "takes the longest stable one, or choose Time/Scheme = TR-BDF2.")
                           : "The step is within the explicit scheme's limit, so the flow itself may have "
                             "grown too steep. Check the case, or try a shorter Time/Step.";
  if (const std::string instability = model.instability(length); !instability.empty())
    return instability;
  if (speaks_of("diffusion needs"))
    return "Lower the viscosity and the diffusivity, or shorten Time/Step.";
  if (speaks_of("did not converge"))
    return text("Raise ", setting("Solver/Maximum iterations"), " or ", setting("Solver/Tolerance"),
                ", or shorten Time/Step.");
  if (speaks_of("the error estimate"))
    return text("Lower ", setting("Time/Minimum step"), ", or raise ", setting("Time/Error tolerance"), '.');

  std::string remedy = model.remedy(cause);
  if (speaks_of("Guards/"))
    remedy += "If the case is meant to have such air, widen that limit. ";
  if (time.controls_step())
    return text(remedy, "Step control has reached its shortest step. Lower ", setting("Time/Minimum step"),
                ", or check whether the flow itself breaks down there.");
  if (!configuration.reason_to_ignore("Time/Scheme").empty())
    return "Try a shorter Time/Step.";
  return text(remedy, "Try the run again with a shorter Time/Step, ",
              time.method == TimeParameters::Method::tr_bdf2
                  ? "or with step control (Time/Error tolerance)."
                  : "a larger Time/Off-centring, or Time/Scheme = TR-BDF2.",
              " If that fails at the same time and place, the flow there needs more cells.");
}
} // namespace

std::string courant_numbers(const Model &model, double length)
{
  const CourantRates rates = model.courant_rates();
  return text("Courant numbers ", std::setprecision(3), rates.wind * length, " (wind) and ",
              rates.waves * length, " (", model.configuration.model().fastest_waves().name, ")");
}

std::string failure_message(const Model &model, const StepReport &report, const std::string &cause)
{
  const double length = report.plan.length;
  const std::string courant = courant_numbers(model, length);
  return text(step_in_words(model, length), cause, ". It began with the ", courant, ". ",
              report.retried_steps > 0
                  ? "Longer tries had failed, and Time/Minimum step allows no shorter one. "
                  : "",
              advice(model, length, cause));
}

std::string retry_notice(const Model &model, double length, const std::string &cause)
{
  return text("Warning: ", step_in_words(model, length), cause,
              ". It was taken again, shorter. Further such steps are only counted, as retried_steps in "
              "summary.json.");
}
} // namespace bora::internal

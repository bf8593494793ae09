#pragma once

#include "adaptivity/adaptivity.h"
#include "simulation/configuration.h"
#include "time_stepping/schedule.h"
#include "time_stepping/scheme.h"
#include "tracers/theta_limiter.h"
#include "tracers/tracers.h"

namespace bora::internal
{
/// Prints a line, on the first rank only.
using Log = std::function<void(const std::string &)>;

/// What happened in a step.
struct StepReport
{
  PlannedStep plan;
  std::array<int, 2> iterations{};
  double error_estimate = 0;
  int rejected_steps = 0;
  double mass_correction = 0; ///< Relative.
};

/// The parts of a model, wired together, and its state. It writes no files. All functions are collective.
class Model
{
public:
  /// Sets up the initial state. Throws InputError on bad input.
  Model(const Configuration &configuration, const Communicator &ranks, const Log &log);

  /// Takes one step toward the schedule's next event. Throws NumericalError, with time and remedy, on
  /// failure.
  StepReport advance(const Schedule &schedule);

  /// The length (s) that the next step should not exceed.
  double wanted_step() const;

  /// The conserved means, by name.
  NamedValues invariants() const;

  /// The fields for output.
  std::vector<Product> products() const;

  /// What the products should now be at a physical point, as far as that is known.
  std::vector<ExactValue> exact_values(const Vector3 &point) const;

  /// The number of unknowns on all ranks, and its share of that with the maximum degree everywhere.
  std::pair<double, double> unknowns() const;

  /// The height of the ground (m) under a physical point.
  double orography(const Vector3 &point) const;

  const Configuration &configuration;
  Timings timings;
  Mesh mesh;
  Space space;
  Operators operators;
  Transport transport;
  std::unique_ptr<Equations> equations;
  std::unique_ptr<Scheme> scheme;
  Adaptivity adaptivity;
  Tracers tracers;
  std::optional<ThetaLimiter> theta_limiter;
  State state;

private:
  /// Tries steps until one is accepted.
  Step accepted_step(const Schedule &schedule, StepReport &report);
  void check(const State &candidate) const;
};
} // namespace bora::internal

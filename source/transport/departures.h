#pragma once

#include "transport/flow.h"

namespace bora::internal
{
/// For each own cell, how far the air at its Gauss nodes (Kind::trajectory) has come: departure minus
/// arrival.
class Departures
{
public:
  /**
   * Traces back from @p arrival_time to @p departure_time by Runge-Kutta steps of @p order 2, 3 or 4, and
   * widens the space's halo to hold all sources. Collective. Throws NumericalError if trajectories cross.
   */
  Departures(Space &space, const FlowAtTime &flow, double arrival_time, double departure_time, int order,
             int n_steps = 1);

  void load(int cell, CellPoints &displacements) const;

private:
  /// This rank's extremes.
  struct Extremes
  {
    double distance = 0;
    double folded_share = 0;
    int folded_cell = 0;
  };

  Extremes trace(const Space &space, const FlowAtTime &flow, double time, double step, int order,
                 int n_steps);

  Array<double> values;
  std::vector<std::size_t> starts;
};
} // namespace bora::internal

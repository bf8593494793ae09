#pragma once

#include "shallow_water/upwind_shallow_water.h"
#include "time_stepping/scheme.h"

namespace bora::internal
{
/// The explicit scheme: eight stages of third order in two registers, whose region of stability is fitted to
/// the spectrum of upwind DG. See doc/method.md.
class RungeKutta : public Scheme
{
public:
  /// If the equations are @p forced, half a step of their sources goes before and after the stages (Strang
  /// splitting), which leaves the second order.
  RungeKutta(const ShallowWater &equations, bool forced, const Operators &operators, Timings &timings);

  Step advance(const State &state, double length) override;
  double stable_step(const State &state) override;

private:
  /// The operator of the space as it is now.
  UpwindShallowWater &upwind();

  const ShallowWater &equations;
  bool forced;
  const Operators &operators;
  Timings &timings;
  std::optional<UpwindShallowWater> prepared;
  std::vector<std::array<CellKey, 3>> prepared_cells; ///< The key, owner and degree of each in the graph.
  UpwindShallowWater::Values base;
};
} // namespace bora::internal

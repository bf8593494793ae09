#pragma once

#include "adaptivity/adaptivity_parameters.h"
#include "equations/equations.h"
#include "geometry/point_formula.h"
#include "time_stepping/state.h"

namespace bora::internal
{
/// Chooses the cells' degrees, changes them, and keeps the ranks' loads even. All functions are collective.
class Adaptivity
{
public:
  Adaptivity(const AdaptivityParameters &parameters, Operators &operators, Equations &equations);

  /// Lowers an initial state from the maximum degree until it settles. @p step is in s.
  void start(State &state, double step);

  /// Call it after each step, with the number of steps so far.
  void follow(State &state, long n_steps, double step);

  /// Repartitions if the load is uneven.
  void balance(State &state);

  /// The largest rank's load over the mean, by a model of each degree's cost.
  double imbalance() const;

  /// If set, it may change the degrees that the indicator asks for.
  std::function<void(std::vector<int> &)> revise;

private:
  /// Returns whether any degree changed.
  bool adapt(State &state, double step);
  std::vector<int> choose(const State &state, double step) const;
  void change(State &state, const std::vector<int> &degrees);

  AdaptivityParameters parameters;
  Operators &operators;
  Equations &equations;
  Space &space;
  std::optional<PointFormula> cap;
  std::optional<PointFormula> floor;
};
} // namespace bora::internal

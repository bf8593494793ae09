#pragma once

#include "adaptivity/adaptivity_parameters.h"
#include "adaptivity/cell_data.h"
#include "adaptivity/indicator.h"
#include "geometry/point_formula.h"

namespace bora::internal
{
/// What adaptivity and checkpoints know of a model's state. All functions are collective.
class AdaptiveState
{
public:
  virtual ~AdaptiveState() = default;

  /// The two-dimensional fields whose smoothness decides each cell's degree.
  virtual std::vector<WatchedField> watched_fields() const = 0;

  /// The winds, as pairs of components, ahead of which the degrees rise.
  virtual std::vector<std::array<Field, 2>> steering_winds() const = 0;

  /// All of the state that lives in cells, at their new @p degrees. At the present ones it must lose no bit.
  virtual CellData take_apart(const std::vector<int> &degrees) const = 0;

  /// Called once the space and the operators have the cells' degrees. Lets all else that depends on the space
  /// follow, and takes the state from the @p cells.
  virtual void put_together(const CellData &cells) = 0;

  /// These two enclose a change of degrees.
  virtual void before_change() {}
  virtual void after_change() {}

  /// May change the @p degrees that the indicator asks for.
  virtual void revise(std::vector<int> & /*degrees*/) const {}
};

/// Chooses the cells' degrees, changes them, and keeps the ranks' loads even. All functions are collective.
class Adaptivity
{
public:
  Adaptivity(const AdaptivityParameters &parameters, Operators &operators, AdaptiveState &state);

  /// Lowers an initial state from the maximum degree until it settles. @p step is in s.
  void start(double step);

  /// Call it after each step, with the number of steps so far.
  void follow(long n_steps, double step);

  /// Repartitions if the load is uneven. The state keeps every bit.
  void balance();

  /// Gives the space the degrees of the @p cells, and the state their values.
  void install(const CellData &cells);

  /// The largest rank's load over the mean, by a model of each degree's cost.
  double imbalance() const;

private:
  /// Returns whether any degree changed.
  bool adapt(double step);
  std::vector<int> follow_flow(double step) const;
  void apply_limits(std::vector<int> &degrees) const;
  void change(const std::vector<int> &degrees);

  AdaptivityParameters parameters;
  Operators &operators;
  AdaptiveState &state;
  Space &space;
  std::optional<PointFormula> cap;
  std::optional<PointFormula> floor;
};
} // namespace bora::internal

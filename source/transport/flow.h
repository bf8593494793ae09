#pragma once

#include "discretization/field.h"

#include <functional>
#include <memory>

namespace bora::internal
{
struct CellPoints;
class PointEvaluator;

/// The wind at one instant, as it moves positions (see Chart).
class Flow
{
public:
  virtual ~Flow() = default;

  /// The @p rates of change (1/s) of @p positions, which lie near @p cell.
  virtual void motion(int cell, const CellPoints &positions, int n_packs, CellPoints &rates) const = 0;

  /// The same at the cell's own @p nodes of Kind::trajectory, for which no search is needed.
  virtual void motion_at_nodes(int cell, const CellPoints &nodes, int n_packs, CellPoints &rates) const
  {
    motion(cell, nodes, n_packs, rates);
  }
};

/// Makes the flow at a time (s). Collective.
using FlowAtTime = std::function<std::unique_ptr<Flow>(double time)>;

/// The flow of a conforming wind (see Operators::conforming_wind). Collective.
std::unique_ptr<Flow> discrete_flow(Fields wind, PointEvaluator &evaluator);

/// The flow, over flat ground, whose Cartesian velocity (m/s) is a function of the point.
std::unique_ptr<Flow> analytic_flow(const Domain &domain, std::function<Vector3(const Vector3 &)> velocity);
} // namespace bora::internal

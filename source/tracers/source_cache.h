#pragma once

#include "discretization/space.h"
#include "parameters/time_rule.h"

namespace bora::internal
{
/// A source's mean rate over a step, computed again only when the step or the space has changed.
template <typename Rate>
class SourceCache
{
public:
  SourceCache(const FieldFormula &formula, const Space &space)
      : space(&space), rules(formula), is_steady(!formula.varies_along(formula.time_axis()))
  {
  }

  /// From @p start to @p end (s). Calls `compute(time_rule)` if need be. Collective.
  template <typename Compute>
  const Rate &get(double start, double end, const Compute &compute)
  {
    const bool is_current = rate && (is_steady || std::pair{start, end} == step) &&
                            space->own_degrees() == degrees && space->mesh().partition() == partition;
    if (space->communicator().max(is_current ? 0 : 1) > 0) {
      rate = compute(rules.for_step(start, end));
      step = {start, end};
      degrees = space->own_degrees();
      partition = space->mesh().partition();
    }
    return *rate;
  }

private:
  const Space *space;
  TimeRules rules;
  bool is_steady;
  std::optional<Rate> rate;
  std::pair<double, double> step;
  std::vector<int> degrees;
  std::vector<CellKey> partition;
};
} // namespace bora::internal

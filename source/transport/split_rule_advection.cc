#include "transport/split_rule_advection.h"

#include <algorithm>

namespace bora::internal
{
SplitRuleAdvection::Wind SplitRuleAdvection::wind(const Fields &variables) const
{
  const Timings::Scope scope(timings, "trajectories");
  const auto u = std::find_if(variables.begin(), variables.end(),
                              [](const Field &field) { return field.role() == Role::first_component; });
  return operators.conforming_wind({u->nodal(), std::next(u)->nodal()});
}

Fields SplitRuleAdvection::carry(const WindAtTime &wind, double begin, double end,
                                 const FieldList &fields) const
{
  const auto flow = [&](double time) { return transport.flow_of(wind(time)); };
  return transport.carry(transport.trace(flow, end, begin), fields);
}
} // namespace bora::internal

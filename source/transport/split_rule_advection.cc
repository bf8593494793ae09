#include "transport/split_rule_advection.h"

namespace bora::internal
{
SplitRuleAdvection::Wind SplitRuleAdvection::wind(const Fields &variables) const
{
  const Timings::Scope scope(timings, "trajectories");
  return operators.conforming_wind(nodal_velocity(variables));
}

Fields SplitRuleAdvection::carry(Motion &motion, const FieldList &fields) const
{
  const auto flow = [&](double time) { return transport.flow_of(motion.wind(time)); };
  return transport.carry(transport.trace(flow, motion.end, motion.begin), fields);
}
} // namespace bora::internal

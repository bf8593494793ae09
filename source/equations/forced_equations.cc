#include "equations/forced_equations.h"

namespace bora::internal
{
void add_pointwise_rates(const Fields &q, double factor, Fields &sum,
                         const std::function<void(const NodalVariables &, NodalVariables &)> &add_rates)
{
  const Space &space = q.front().space();
  NodalVariables values;
  for (const Field &field : q)
    values.push_back(field.nodal(Kind::velocity));
  NodalVariables rates(q.size(), Nodal(space.n_nodes(Kind::velocity), 0.));
  space.communicator().fail_together([&] { add_rates(values, rates); });
  for (std::size_t f = 0; f < q.size(); ++f) {
    const Field rate(space, Kind::velocity, rates[f]);
    sum[f].add(factor, q[f].kind() == Kind::velocity
                           ? rate
                           : Field(space, Kind::pressure, rate.nodal(Kind::pressure)));
  }
}
} // namespace bora::internal

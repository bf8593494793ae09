#include "conservation/conservative_scheme.h"

#include "conservation/mass_balance.h"

namespace bora::internal
{
namespace
{
void add_to_cells(Field &field, const CellNumbers &shifts)
{
  for (int cell = 0; cell < field.space().n_cells(); ++cell)
    field.cell(cell)[0] += shifts[cell];
}

Nodal product(const Nodal &a, const Nodal &b)
{
  return tabulate(a.size(), [&](std::size_t i) { return a[i] * b[i]; });
}
} // namespace

ConservativeScheme::ConservativeScheme(std::unique_ptr<Scheme> advective, const Equations &equations,
                                       const Tracers &tracers, const Operators &operators,
                                       const TimeParameters &time, Timings &timings)
    : advective(std::move(advective)), equations(equations), tracers(tracers), operators(operators),
      time(time), timings(timings)
{
}

Step ConservativeScheme::advance(const State &state, double length)
{
  Step step = advective->advance(state, length);
  State &next = step.state;

  const Timings::Scope scope(timings, "local conservation");
  const Nodal old_density = equations.density(state.variables);
  const NodalVector passage = air_passage(state, next, length);
  Nodal density;
  const MassBalance balance(
      operators, old_density, passage, [&] { return density = equations.density(next.variables); },
      [&](const CellNumbers &shifts) { add_to_cells(next.variables.front(), shifts); });

  for (std::size_t t = 0; t < next.tracers.size(); ++t) {
    const Nodal ratio = next.tracers[t].nodal();
    const Nodal mass = product(density, ratio);
    const Nodal mean_ratio = combine(0.5, state.tracers[t], 0.5, next.tracers[t]).nodal(Kind::velocity);
    add_to_cells(next.tracers[t],
                 balance.shifts_of({product(old_density, state.tracers[t].nodal()),
                                    mass,
                                    product(mass, ratio),
                                    {product(passage[0], mean_ratio), product(passage[1], mean_ratio)},
                                    tracers.bounds(t, next)}));
  }
  return step;
}

NodalVector ConservativeScheme::air_passage(const State &before, const State &after, double length) const
{
  const Space &space = operators.space();
  const std::array<double, 3> weights = flux_weights(time, length, !after.history.empty());
  const std::array<const Fields *, 3> levels{&before.variables, &after.history, &after.variables};
  const Nodal zero(space.n_nodes(Kind::velocity), 0.);
  NodalVector passage{zero, zero};
  for (std::size_t level = 0; level < levels.size(); ++level) {
    if (weights[level] == 0)
      continue;
    const Nodal density =
        Field(space, Kind::pressure, equations.density(*levels[level])).nodal(Kind::velocity);
    const NodalVector u = nodal_velocity(*levels[level]);
    for (int c = 0; c < 2; ++c)
      for_each_index(zero.size(),
                     [&](std::size_t i) { passage[c][i] += weights[level] * density[i] * u[c][i]; });
  }
  return passage;
}
} // namespace bora::internal

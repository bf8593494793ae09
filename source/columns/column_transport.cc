#include "columns/column_transport.h"

#include <bora/base/errors.h>

#include "columns/vertical_sweep.h"
#include "numerics/prefetch.h"

namespace bora::internal
{
namespace
{
/// Reports the earliest crossing of trajectories in a stage. Along the levels it is in a @p cell. Collective.
template <typename Real>
void check_crossings(const Space &space, const VerticalSweep<Real> &first, std::optional<int> cell,
                     const VerticalSweep<Real> &second)
{
  const std::vector<double> crossed = space.communicator().max(
      {first.has_crossing() ? 1. : 0., cell ? 1. : 0., second.has_crossing() ? 1. : 0.});
  if (crossed[0] > 0)
    first.report_crossing();
  if (crossed[1] > 0)
    refuse_crossing(space, cell);
  if (crossed[2] > 0)
    second.report_crossing();
}
} // namespace

template <typename Real>
ColumnTransport<Real>::ColumnTransport(const Columns &columns, const TransportParameters &parameters,
                                       const std::optional<Lattice> &lattice, Timings &timings)
    : columns(columns), timings(timings), split_rule(columns.operators(), parameters, timings)
{
  if (lattice)
    sweeps.emplace(columns, *lattice, parameters.splitting == TransportParameters::Splitting::alternating,
                   along_lines());
}

template <typename Real>
LineTransport<Real> ColumnTransport<Real>::along_lines() const
{
  if constexpr (std::is_same_v<Real, double>)
    return split_rule.along_lines();
  else
    return LineTransport<Real>(split_rule.parameters().extra_points);
}

template <typename Real>
void ColumnTransport<Real>::reinit()
{
  if (sweeps)
    sweeps->reinit();
}

template <typename Real>
auto ColumnTransport<Real>::carry(const Stage &stage, const FieldList &fields) -> VolumeFields
{
  VerticalSweep<Real> first(columns, along_lines(), stage.wind.length / 2);
  VerticalSweep<Real> second(columns, along_lines(), stage.wind.length / 2);
  const auto count = static_cast<int>(fields.size());
  std::vector<Role> roles;
  VolumeFields results;
  for (const VolumeField *field : fields)
    results.push_back(columns.make_field(roles.emplace_back(field->role())));
  roles.resize(count + stage.n_riders, Role::scalar);

  std::vector<const Pack *> sources(count);
  const auto set = [&](std::size_t c, Pack *const *halfway) {
    for (int f = 0; f < count; ++f)
      prefetch_ahead(columns.n_levels(), sources[f] = fields[f]->column(c));
    stage.depart(c, halfway + count, first.rate());
    first.carry(c, {count, sources.data(), halfway});
  };
  std::vector<Pack *> targets(count);
  const auto read = [&](std::size_t c, Pack *const *halfway) {
    for (int f = 0; f < count; ++f)
      prefetch_ahead(columns.n_levels(), targets[f] = results[f].column(c));
    stage.arrive(c, halfway + count, second.rate());
    second.carry(c, {count, halfway, targets.data()});
  };

  const Timings::Scope vertically(timings, "vertical transport");
  std::optional<int> crossing;
  if (sweeps) {
    sweeps->load(roles, set);
    {
      const Timings::Scope along_levels(timings, "transport");
      crossing = sweeps->carry(stage.wind);
    }
    sweeps->store(read);
  } else
    carry_by_split_rule(stage.wind, roles, set, read);
  check_crossings(columns.space(), first, crossing, second);
  return results;
}

template <typename Real>
void ColumnTransport<Real>::carry_by_split_rule(const StageWind<Real> &wind, const std::vector<Role> &roles,
                                                const ColumnWork &set, const ColumnWork &read) const
{
  VolumeFields fields;
  for (const Role role : roles)
    fields.push_back(columns.make_field(role));
  const auto for_each_column = [&](const ColumnWork &work) {
    std::vector<Pack *> pointers(fields.size());
    for (std::size_t c = 0; c < columns.n_packs(); ++c) {
      for (std::size_t f = 0; f < fields.size(); ++f)
        pointers[f] = fields[f].column(c);
      work(c, pointers.data());
    }
  };

  for_each_column(set);
  for (int k = 0; k < columns.n_levels(); ++k) {
    const Timings::Scope scope(timings, "transport");
    const auto conforming = [&](const VolumeField *vector) {
      return columns.operators().conforming_wind(
          {vector[0].nodal(k, Kind::velocity), vector[1].nodal(k, Kind::velocity)});
    };
    const Fields first = conforming(wind.winds[0]);
    const Fields second = conforming(wind.winds[1]);
    const auto flow = [&](double time) {
      const double share =
          wind.shares[0] + (2 * time / wind.length - 0.5) * (wind.shares[1] - wind.shares[0]);
      return split_rule.flow_of(combine(1 - share, first, share, second));
    };

    Fields level;
    for (const VolumeField &field : fields)
      level.push_back(field.level(k));
    try {
      level = split_rule.carry(split_rule.trace(flow, wind.length, 0), list_of({&level}));
    } catch (const NumericalError &error) {
      throw NumericalError(
          text(error.what(), ", on the level at ", std::round(columns.vertical().zeta[k]), " m"));
    }
    for (std::size_t f = 0; f < fields.size(); ++f)
      fields[f].set_level(k, level[f].nodal());
  }
  for_each_column(read);
}

template class ColumnTransport<double>;
template class ColumnTransport<float>;
} // namespace bora::internal

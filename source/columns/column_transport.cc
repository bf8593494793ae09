#include "columns/column_transport.h"

#include <bora/base/errors.h>

#include "columns/vertical_sweep.h"

namespace bora::internal
{
namespace
{
/// Calls `work(group, columns)` with all fields' columns in each pack.
template <typename Work>
void for_each_column(VolumeFields &fields, const Work &work)
{
  std::vector<Pack *> columns(fields.size());
  for (std::size_t c = 0; c < fields.front().n_columns(); ++c) {
    for (std::size_t f = 0; f < fields.size(); ++f)
      columns[f] = fields[f].column(c);
    work(VerticalSweep<double>::Group{c}, columns.data());
  }
}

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

ColumnTransport::ColumnTransport(const Columns &columns, const TransportParameters &parameters,
                                 const std::optional<Lattice> &lattice, Timings &timings)
    : columns(columns), timings(timings), split_rule(columns.operators(), parameters, timings)
{
  if (!lattice)
    return;
  if (parameters.precision == TransportParameters::Precision::single_precision &&
      parameters.evaluation == TransportParameters::Evaluation::vectorized)
    single_sweeps.emplace(columns.operators(), *lattice, columns.n_levels(),
                          LineTransport<float>(parameters.extra_points));
  else
    double_sweeps.emplace(columns.operators(), *lattice, columns.n_levels(), split_rule.along_lines());
}

void ColumnTransport::reinit()
{
  if (double_sweeps)
    double_sweeps->reinit();
  if (single_sweeps)
    single_sweeps->reinit();
}

VolumeFields ColumnTransport::carry(Stage &stage, const FieldList &fields)
{
  if (single_sweeps)
    return carry_by_sweeps(stage, fields, *single_sweeps,
                           LineTransport<float>(split_rule.parameters().extra_points));
  if (double_sweeps)
    return carry_by_sweeps(stage, fields, *double_sweeps, split_rule.along_lines());
  return carry_by_split_rule(stage, fields);
}

VolumeFields ColumnTransport::unset_like(const FieldList &fields) const
{
  VolumeFields unset;
  for (const VolumeField *field : fields)
    unset.push_back(columns.make_field(field->role()));
  return unset;
}

template <typename Real>
VolumeFields ColumnTransport::carry_by_sweeps(Stage &stage, const FieldList &fields,
                                              LevelSweeps<Real> &sweeps,
                                              const LineTransport<Real> &along_lines)
{
  VerticalSweep<Real> first(columns, along_lines, stage.early[level_rate], stage.length / 2);
  VerticalSweep<Real> second(columns, along_lines, stage.late[level_rate], stage.length / 2);
  std::vector<Role> roles;
  for (const VolumeField *field : fields)
    roles.push_back(field->role());
  roles.resize(fields.size() + stage.riders.size(), Role::scalar);
  VolumeFields results = unset_like(fields);
  const auto for_each_rider = [&](const auto &group, auto *lines, const auto &visit) {
    for (std::size_t r = 0; r < stage.riders.size(); ++r)
      for (int part = 0; part < static_cast<int>(group.size()); ++part)
        visit(lines[fields.size() + r], part, stage.riders[r].column(group[part]), columns.n_levels());
  };

  const Timings::Scope vertically(timings, "vertical transport");
  sweeps.load(roles, [&](const auto &group, auto *halfway) {
    first.carry_from(fields, group, halfway);
    for_each_rider(group, halfway, set_part<Real>);
  });
  std::optional<int> crossing;
  {
    const Timings::Scope along_levels(timings, "transport");
    crossing = sweeps.carry({&stage.early[first_component], &stage.early[second_component],
                             &stage.late[first_component], &stage.late[second_component]},
                            stage.length);
  }
  sweeps.store([&](const auto &group, auto *halfway) {
    for_each_rider(group, halfway, get_part<Real>);
    std::for_each(group.begin(), group.end(), std::cref(stage.arrived));
    second.carry_into(results, group, halfway);
  });
  check_crossings(columns.space(), first, crossing, second);
  return results;
}

VolumeFields ColumnTransport::carry_by_split_rule(Stage &stage, const FieldList &fields)
{
  VerticalSweep<double> first(columns, split_rule.along_lines(), stage.early[level_rate], stage.length / 2);
  VerticalSweep<double> second(columns, split_rule.along_lines(), stage.late[level_rate], stage.length / 2);
  VolumeFields halfway = unset_like(fields);
  VolumeFields results = unset_like(fields);

  const Timings::Scope vertically(timings, "vertical transport");
  for_each_column(halfway, [&](const auto &group, auto *values) { first.carry_from(fields, group, values); });
  carry_along_levels(stage, halfway);
  for_each_column(halfway, [&](const auto &group, auto *values) {
    stage.arrived(group.front());
    second.carry_into(results, group, values);
  });
  check_crossings(columns.space(), first, {}, second);
  return results;
}

void ColumnTransport::carry_along_levels(Stage &stage, VolumeFields &fields) const
{
  const Timings::Scope scope(timings, "transport");
  std::vector<VolumeField *> all;
  for (VolumeFields *group : {&fields, &stage.riders})
    for (VolumeField &field : *group)
      all.push_back(&field);
  for (int k = 0; k < columns.n_levels(); ++k) {
    const auto conforming = [&](const VolumeFields &wind) {
      return columns.operators().conforming_wind(
          {wind[first_component].nodal(k, Kind::velocity), wind[second_component].nodal(k, Kind::velocity)});
    };
    const Fields first = conforming(stage.early);
    const Fields second = conforming(stage.late);
    const auto flow = [&](double time) {
      const double between = 2 * time / stage.length - 0.5;
      return split_rule.flow_of(combine(1 - between, first, between, second));
    };
    Fields level;
    for (const VolumeField *field : all)
      level.push_back(field->level(k));
    try {
      level = split_rule.carry(split_rule.trace(flow, stage.length, 0), list_of({&level}));
    } catch (const NumericalError &error) {
      throw NumericalError(
          text(error.what(), ", on the level at ", std::round(columns.vertical().zeta[k]), " m"));
    }
    for (std::size_t f = 0; f < all.size(); ++f)
      all[f]->set_level(k, level[f].nodal());
  }
}
} // namespace bora::internal

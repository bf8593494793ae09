#include "columns/column_transport.h"

#include <bora/base/errors.h>

#include <algorithm>

namespace bora::internal
{
ColumnTransport::ColumnTransport(const Columns &columns, const TransportParameters &parameters,
                                 const std::optional<Lattice> &lattice, Timings &timings)
    : columns(columns), timings(timings), split_rule(columns.operators(), parameters, timings),
      vertical(split_rule.along_lines())
{
  if (lattice)
    sweeps.emplace(columns.operators(), *lattice, split_rule.along_lines());
}

void ColumnTransport::reinit()
{
  if (sweeps)
    sweeps->reinit();
}

VolumeFields ColumnTransport::carry(const Advection<VolumeField>::WindAtTime &wind, double begin, double end,
                                    const std::vector<const VolumeField *> &fields)
{
  const Timings::Scope scope(timings, "transport");
  const double length = end - begin;
  const VolumeFields early = wind(begin + 0.25 * length);
  const VolumeFields late = wind(begin + 0.75 * length);
  VolumeFields results;
  for (const VolumeField *field : fields)
    results.push_back(columns.make_field(field->role()));
  std::vector<const VolumeField *> halfway;
  for (const VolumeField &result : results)
    halfway.push_back(&result);

  carry_vertically(early[level_rate], length / 2, fields, results);
  if (sweeps) {
    const std::optional<int> cell = sweeps->carry(
        results,
        {&early[first_component], &early[second_component], &late[first_component], &late[second_component]},
        length);
    const Space &space = columns.space();
    if (space.communicator().max(cell ? 1 : 0) > 0)
      throw NumericalError("trajectories cross near " +
                           space.communicator().first_text(
                               cell ? space.domain().describe(space.chart(*cell).point({0, 0})) : ""));
  } else
    carry_by_split_rule(early, late, length, results);
  carry_vertically(late[level_rate], length / 2, halfway, results);
  return results;
}

void ColumnTransport::carry_vertically(const VolumeField &rate, double length,
                                       const std::vector<const VolumeField *> &sources, VolumeFields &results)
{
  const Timings::Scope scope(timings, "vertical transport");
  const VerticalGrid &grid = columns.vertical();
  const int n_levels = grid.n_levels();
  const int n_fields = static_cast<int>(sources.size());
  Array<Pack> shift(n_levels + 1);
  Array<Pack> copies(n_fields * n_levels);
  std::vector<const Pack *> from(n_fields);
  std::vector<Pack *> to(n_fields);
  const Line line{grid.n_layers(), grid.edges.data(), shift.data(), 0,        grid.n_layers(), 0,
                  grid.n_layers(), n_fields,          from.data(),  to.data()};

  bool in_order = true;
  for (std::size_t c = 0; c < columns.n_packs() && in_order; ++c) {
    std::transform(rate.column(c), rate.column(c) + n_levels + 1, shift.begin(),
                   [length](const Pack &value) { return length * value; });
    for (int f = 0; f < n_fields; ++f) {
      to[f] = results[f].column(c);
      from[f] = sources[f]->column(c);
      if (from[f] == to[f]) {
        for (int k = 0; k < n_levels; ++k)
          copies[f * n_levels + k] = to[f][k];
        from[f] = &copies[f * n_levels];
      }
    }
    in_order = vertical.carry(grid.layer_size, line);
  }
  if (columns.space().communicator().max(in_order ? 0 : 1) == 0)
    return;
  const VolumeField strain = columns.tabulate([&](std::size_t c, int k, std::size_t) {
    return abs(rate.column(c)[k + 1] - rate.column(c)[k]) / (grid.flux_zeta[k + 1] - grid.flux_zeta[k]);
  });
  throw NumericalError("trajectories cross in the vertical near " + columns.worst_node(strain).second);
}

void ColumnTransport::carry_by_split_rule(const VolumeFields &early, const VolumeFields &late, double length,
                                          VolumeFields &fields) const
{
  for (int k = 0; k < columns.n_levels(); ++k) {
    const auto conforming = [&](const VolumeFields &wind) {
      return columns.operators().conforming_wind(
          {wind[first_component].nodal(k, Kind::velocity), wind[second_component].nodal(k, Kind::velocity)});
    };
    const Fields first = conforming(early);
    const Fields second = conforming(late);
    const auto flow = [&](double time) {
      const double between = 2 * time / length - 0.5;
      return split_rule.flow_of(combine(1 - between, first, between, second));
    };
    Fields level;
    for (const VolumeField &field : fields)
      level.push_back(field.level(k));
    try {
      level = split_rule.carry(split_rule.trace(flow, length, 0), list_of({&level}));
    } catch (const NumericalError &error) {
      throw NumericalError(
          text(error.what(), ", on the level at ", std::round(columns.vertical().zeta[k]), " m"));
    }
    for (std::size_t f = 0; f < fields.size(); ++f)
      fields[f].set_level(k, level[f].nodal());
  }
}
} // namespace bora::internal

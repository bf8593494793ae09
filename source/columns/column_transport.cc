#include "columns/column_transport.h"

#include <bora/base/errors.h>

#include "numerics/prefetch.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
void for_each_column(VolumeFields &fields, const LevelSweeps::ColumnWork &work)
{
  std::vector<Pack *> columns(fields.size());
  for (std::size_t c = 0; c < fields.front().n_columns(); ++c) {
    for (std::size_t f = 0; f < fields.size(); ++f)
      columns[f] = fields[f].column(c);
    work(c, columns.data());
  }
}
} // namespace

/// Half a stage up and down, for one pack of columns at a time.
class ColumnTransport::VerticalHalf
{
public:
  VerticalHalf(ColumnTransport &owner, const VolumeField &rate, double length)
      : transport(owner.vertical), columns(owner.columns), rate(rate), length(length), shift(rate.n_levels())
  {
  }

  void carry(std::size_t c, const LineFields &fields)
  {
    const VerticalGrid &grid = columns.vertical();
    const int n_layers = grid.n_layers();
    std::transform(rate.column(c), rate.column(c) + rate.n_levels(), shift.begin(),
                   [factor = length](const Pack &value) { return factor * value; });
    if (transport.trace(grid.layer_size,
                        {n_layers, grid.edges.data(), shift.data(), 0, n_layers, 0, n_layers})) {
      transport.carry(0, n_layers, fields);
      return;
    }
    has_crossing = true;
    for (int f = 0; f < fields.count; ++f)
      std::copy_n(fields.sources[f], grid.n_levels(), fields.results[f]);
  }

  /// Collective.
  [[noreturn]] void report_crossing() const
  {
    const std::vector<double> &zeta = columns.vertical().flux_zeta;
    const VolumeField strain = columns.tabulate([&](std::size_t c, int k, std::size_t) {
      return abs(rate.column(c)[k + 1] - rate.column(c)[k]) / (zeta[k + 1] - zeta[k]);
    });
    throw NumericalError("trajectories cross in the vertical near " + columns.worst_node(strain).second);
  }

  bool has_crossing = false; ///< On this rank.

private:
  LineTransport &transport;
  const Columns &columns;
  const VolumeField &rate;
  double length;
  Array<Pack> shift;
};

ColumnTransport::ColumnTransport(const Columns &columns, const TransportParameters &parameters,
                                 const std::optional<Lattice> &lattice, Timings &timings)
    : columns(columns), timings(timings), split_rule(columns.operators(), parameters, timings),
      vertical(split_rule.along_lines())
{
  if (lattice)
    sweeps.emplace(columns.operators(), *lattice, columns.n_levels(), split_rule.along_lines());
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
  std::vector<Role> roles;
  for (const VolumeField *field : fields)
    roles.push_back(field->role());
  const auto make_fields = [&] {
    VolumeFields unset;
    for (const Role role : roles)
      unset.push_back(columns.make_field(role));
    return unset;
  };
  VolumeFields results = make_fields();

  const int count = static_cast<int>(fields.size());
  std::vector<const Pack *> sources(count);
  std::vector<Pack *> targets(count);
  VerticalHalf first(*this, early[level_rate], length / 2);
  VerticalHalf second(*this, late[level_rate], length / 2);
  const auto first_half = [&](std::size_t c, Pack *const *halfway) {
    for (int f = 0; f < count; ++f) {
      sources[f] = fields[f]->column(c);
      prefetch_ahead(columns.n_levels(), sources[f]);
    }
    first.carry(c, {count, sources.data(), halfway});
  };
  const auto second_half = [&](std::size_t c, Pack *const *halfway) {
    for (int f = 0; f < count; ++f) {
      targets[f] = results[f].column(c);
      prefetch_ahead(columns.n_levels(), targets[f]);
    }
    second.carry(c, {count, halfway, targets.data()});
  };
  const auto vertically = [&](const auto &work) {
    const Timings::Scope inner(timings, "vertical transport");
    work();
  };

  std::optional<int> crossing;
  if (sweeps) {
    vertically([&] { sweeps->load(roles, first_half); });
    crossing = sweeps->carry(
        {&early[first_component], &early[second_component], &late[first_component], &late[second_component]},
        length);
    vertically([&] { sweeps->store(second_half); });
  } else {
    VolumeFields halfway = make_fields();
    vertically([&] { for_each_column(halfway, first_half); });
    carry_by_split_rule(early, late, length, halfway);
    vertically([&] { for_each_column(halfway, second_half); });
  }

  const Space &space = columns.space();
  const std::vector<double> crossed = space.communicator().max(
      {first.has_crossing ? 1. : 0., crossing ? 1. : 0., second.has_crossing ? 1. : 0.});
  if (crossed[0] > 0)
    first.report_crossing();
  if (crossed[1] > 0)
    throw NumericalError("trajectories cross near " +
                         space.communicator().first_text(
                             crossing ? space.domain().describe(space.chart(*crossing).point({0, 0})) : ""));
  if (crossed[2] > 0)
    second.report_crossing();
  return results;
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

#include "atmosphere/air_conservation.h"

#include "conservation/mass_balance.h"

namespace bora::internal
{
namespace
{
/// The vertical integral of `value(c, i)`, for pack i over pack c of the nodes.
template <typename Value>
Nodal column_integral(const Columns &columns, Kind kind, const Value &value)
{
  Nodal result(columns.space().n_nodes(kind));
  const int n_levels = columns.n_levels();
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    Pack sum(0.);
    for (int k = 0; k < n_levels; ++k)
      sum += columns.vertical().weights[k] * columns.stretch(c, k) * value(c, c * n_levels + k);
    as_packs(result.data())[c] = sum;
  }
  return result;
}

/// Each cell's number at all of its nodes. Spare lanes repeat their batch's last cell.
Nodal at_nodes(const Space &space, const CellNumbers &numbers)
{
  Nodal result(space.n_nodes(Kind::pressure));
  for (const Space::Batch &batch : space.batches()) {
    Pack cells;
    for (std::size_t lane = 0; lane < lanes; ++lane)
      as_numbers(&cells)[lane] = numbers[batch.cells[std::min(lane, batch.cells.size() - 1)]];
    std::fill_n(as_packs(&result[batch.start(Kind::pressure)]), (batch.degree + 1) * (batch.degree + 1),
                cells);
  }
  return result;
}

/// The integral of the dry air's horizontal flux over the step, on each level.
std::array<VolumeField, 2> air_passage(const Background &background, const AirTracers &tracers,
                                       const std::array<double, 3> &weights, const AirState &before,
                                       const AirState &after)
{
  const std::array states{AirVariables(before.variables), AirVariables(after.history),
                          AirVariables(after.variables)};
  std::array<VolumeField, 2> passage{background.columns.make_field(), background.columns.make_field()};
  for (std::size_t i = 0; i < passage[0].size(); ++i) {
    const std::array<Pack, 2> water = tracers.water(after, i);
    passage[0][i] = passage[1][i] = 0.;
    for (std::size_t s = 0; s < states.size(); ++s) {
      const auto &q = states[s];
      const Pack mass =
          weights[s] * density_of(background.exner[i] + q.exner[i],
                                  (background.theta[i] + q.theta[i]) * (1. + water[0] + water[1]));
      passage[0][i] += mass * q.u[i];
      passage[1][i] += mass * q.v[i];
    }
  }
  return passage;
}

/// Moves each cell's mean of @p q by its shift, at the nodes that differ from that mean and have room.
void shift_means(const Columns &columns, const VolumeField &density, const CellNumbers &air,
                 const CellNumbers &means, const Bounds &bounds, CellNumbers shifts, VolumeField &q)
{
  const Nodal mean = at_nodes(columns.space(), means);
  const VolumeField leeway = columns.tabulate([&](std::size_t c, int, std::size_t i) {
    return max(min(abs(q[i] - pack_of(mean, c)), min(q[i] - bounds.lowest, bounds.highest - q[i])), Pack(0.));
  });
  CellNumbers shares = MassBalance::cell_sums(
      columns.operators(), column_integral(columns, Kind::pressure, [&](std::size_t, std::size_t i) {
        return density[i] * leeway[i];
      }));
  for (std::size_t cell = 0; cell < air.size(); ++cell) {
    const double capacity = shares[cell] / air[cell];
    shares[cell] =
        capacity > std::abs(shifts[cell]) ? shifts[cell] / capacity : std::copysign(1., shifts[cell]);
    shifts[cell] -= shares[cell] * capacity;
  }
  const Nodal share = at_nodes(columns.space(), shares);
  const Nodal rest = at_nodes(columns.space(), shifts);
  columns.for_each_point(
      [&](std::size_t c, int, std::size_t i) { q[i] += pack_of(share, c) * leeway[i] + pack_of(rest, c); });
}
} // namespace

void conserve_locally(const Background &background, const AirTracers &tracers, const TimeParameters &time,
                      const VolumeField &old_density, const AirState &before, AirState &after, double length)
{
  const Columns &columns = background.columns;
  const auto integral = [&](const auto &value, Kind kind = Kind::pressure) {
    return column_integral(columns, kind, [&](std::size_t, std::size_t i) { return value(i); });
  };
  const std::array<VolumeField, 2> passage =
      air_passage(background, tracers, flux_weights(time, length, true), before, after);
  const auto passage_of = [&](const auto &ratio) {
    return NodalVector{integral([&](std::size_t i) { return passage[0][i] * ratio(i); }, Kind::velocity),
                       integral([&](std::size_t i) { return passage[1][i] * ratio(i); }, Kind::velocity)};
  };

  VolumeField density;
  const MassBalance balance(
      columns.operators(), integral([&](std::size_t i) { return old_density[i]; }),
      passage_of([](std::size_t) { return Pack(1.); }),
      [&] {
        density = tracers.dry_density(background, after);
        return integral([&](std::size_t i) { return density[i]; });
      },
      [&](const CellNumbers &shifts) {
        const Nodal shift = at_nodes(columns.space(), shifts);
        VolumeField &exner = AirVariables(after.variables).exner;
        columns.for_each_point([&](std::size_t c, int, std::size_t i) { exner[i] += pack_of(shift, c); });
      });

  for (std::size_t t = 0; t < after.tracers.size(); ++t) {
    const VolumeField &old = before.tracers[t];
    VolumeField &q = after.tracers[t];
    const MassBalance::Tracer tracer{integral([&](std::size_t i) { return old_density[i] * old[i]; }),
                                     integral([&](std::size_t i) { return density[i] * q[i]; }),
                                     integral([&](std::size_t i) { return density[i] * q[i] * q[i]; }),
                                     passage_of([&](std::size_t i) { return 0.5 * (old[i] + q[i]); }),
                                     tracers.bounds(t, after)};
    CellNumbers means = MassBalance::cell_sums(columns.operators(), tracer.new_mass);
    for (std::size_t cell = 0; cell < means.size(); ++cell)
      means[cell] /= balance.air_masses()[cell];
    shift_means(columns, density, balance.air_masses(), means, tracer.bounds, balance.shifts_of(tracer), q);
  }
  tracers.keep_dry_density(background, density, after);
}
} // namespace bora::internal

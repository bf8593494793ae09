#include "columns/vertical_sweep.h"

#include <bora/base/errors.h>

#include "numerics/prefetch.h"

#include <algorithm>

namespace bora::internal
{
template <typename Real>
VerticalSweep<Real>::VerticalSweep(const Columns &columns, LineTransport<Real> transport,
                                   const VolumeField &rate, double length)
    : columns(columns), transport(std::move(transport)), rate(rate), length(static_cast<Real>(length)),
      shift(rate.n_levels())
{
}

template <typename Real>
void VerticalSweep<Real>::make_room(std::size_t n_fields)
{
  work.resize(n_fields * columns.n_levels());
  copies.resize(n_fields);
  for (std::size_t f = 0; f < n_fields; ++f)
    copies[f] = &work[f * columns.n_levels()];
}

template <typename Real>
void VerticalSweep<Real>::carry_from(const std::vector<const VolumeField *> &fields, const Group &group,
                                     Pack *const *results)
{
  const int n_levels = columns.n_levels();
  make_room(fields.size());
  for (std::size_t f = 0; f < fields.size(); ++f)
    for (int part = 0; part < static_cast<int>(group.size()); ++part) {
      prefetch_ahead(n_levels, fields[f]->column(group[part]));
      set_part<Real>(copies[f], part, fields[f]->column(group[part]), n_levels);
    }
  carry(group, {static_cast<int>(fields.size()), copies.data(), results});
}

template <typename Real>
void VerticalSweep<Real>::carry_into(VolumeFields &fields, const Group &group, const Pack *const *sources)
{
  const int n_levels = columns.n_levels();
  make_room(fields.size());
  carry(group, {static_cast<int>(fields.size()), sources, copies.data()});
  for (std::size_t f = 0; f < fields.size(); ++f)
    for (int part = 0; part < static_cast<int>(group.size()); ++part) {
      prefetch_ahead(n_levels, fields[f].column(group[part]));
      get_part<Real>(copies[f], part, fields[f].column(group[part]), n_levels);
    }
}

template <typename Real>
void VerticalSweep<Real>::carry(const Group &group, const LineFields<Real> &fields)
{
  const VerticalGrid &grid = columns.vertical();
  const int n_layers = grid.n_layers();
  for (int part = 0; part < static_cast<int>(group.size()); ++part) {
    prefetch_ahead(rate.n_levels(), rate.column(group[part]));
    set_part<Real>(shift.data(), part, rate.column(group[part]), rate.n_levels());
  }
  for (Pack &value : shift)
    value *= length;
  if (transport.trace(grid.layer_size,
                      {n_layers, grid.edges.data(), shift.data(), 0, n_layers, 0, n_layers})) {
    transport.carry(0, n_layers, fields);
    return;
  }
  crossed = true;
  for (int f = 0; f < fields.count; ++f)
    std::copy_n(fields.sources[f], grid.n_levels(), fields.results[f]);
}

template <typename Real>
void VerticalSweep<Real>::report_crossing() const
{
  const std::vector<double> &zeta = columns.vertical().flux_zeta;
  const VolumeField strain = columns.tabulate([&](std::size_t c, int k, std::size_t) {
    return abs(rate.column(c)[k + 1] - rate.column(c)[k]) / (zeta[k + 1] - zeta[k]);
  });
  throw NumericalError("trajectories cross in the vertical near " + columns.worst_node(strain).second);
}

template class VerticalSweep<double>;
template class VerticalSweep<float>;
} // namespace bora::internal

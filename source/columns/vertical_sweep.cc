#include "columns/vertical_sweep.h"

#include <bora/base/errors.h>

namespace bora::internal
{
template <typename Real>
VerticalSweep<Real>::VerticalSweep(const BasicColumns<Real> &columns, LineTransport<Real> transport,
                                   double length)
    : columns(columns), transport(std::move(transport)), length(static_cast<Real>(length)),
      shift(columns.n_levels() + 1)
{
}

template <typename Real>
void VerticalSweep<Real>::carry(std::size_t c, const LineFields<Real> &fields)
{
  const VerticalGrid &grid = columns.vertical();
  const int n_layers = grid.n_layers();
  for (Pack &value : shift)
    value *= length;
  if (transport.trace(grid.layer_size,
                      {n_layers, grid.edges.data(), shift.data(), 0, n_layers, 0, n_layers})) {
    sources.clear();
    results.clear();
    for (int f = 0; f < fields.count; ++f)
      if (are_zeros(as_numbers(fields.sources[f]), grid.n_levels() * lanes_of<Real>))
        std::fill_n(fields.results[f], grid.n_levels(), Pack(0.));
      else {
        sources.push_back(fields.sources[f]);
        results.push_back(fields.results[f]);
      }
    transport.carry(0, n_layers, {static_cast<int>(sources.size()), sources.data(), results.data()});
    return;
  }
  if (!strain)
    strain.emplace(columns.make_field()).fill(0);
  for (int k = 0; k < grid.n_levels(); ++k)
    strain->column(c)[k] = abs(shift[k + 1] - shift[k]) / (grid.flux_zeta[k + 1] - grid.flux_zeta[k]);
  for (int f = 0; f < fields.count; ++f)
    std::copy_n(fields.sources[f], grid.n_levels(), fields.results[f]);
}

template <typename Real>
void VerticalSweep<Real>::report_crossing() const
{
  throw NumericalError("trajectories cross in the vertical near " +
                       columns.worst_node(strain.value_or(columns.make_field().fill(0))).second);
}

template class VerticalSweep<double>;
template class VerticalSweep<float>;
} // namespace bora::internal

#include "columns/true_gradient.h"

namespace bora::internal
{
template <typename Real>
TrueGradient<Real>::TrueGradient(const Columns &columns) : columns(columns)
{
  const VerticalGrid &grid = columns.vertical();
  double top = 0;
  for (int k = 0; k < grid.n_levels(); ++k) {
    top += grid.weights[k];
    upper_shares.push_back(static_cast<Real>((top - grid.zeta[k]) / grid.weights[k]));
  }
  upper_shares.front() = 1;
  upper_shares.back() = 0;
}

template <typename Real>
void TrueGradient<Real>::differentiate(std::size_t c, const Pack *values, Pack *result) const
{
  Pack below(0.);
  for (int k = 0, n = columns.n_levels(); k < n; ++k) {
    const Pack above = k + 1 < n ? (values[k + 1] - values[k]) * inverse_gap(c, k) : Pack(0.);
    result[k] = below + upper_shares[k] * (above - below);
    below = above;
  }
}

template <typename Real>
auto TrueGradient<Real>::operator()(const VolumeField &field) const -> std::array<VolumeField, 3>
{
  VolumeVector along = columns.levels().gradient(field);
  VolumeField upward = columns.make_field();
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    differentiate(c, field.column(c), upward.column(c));
    for (int d = 0; d < 2; ++d)
      for (int k = 0; k < columns.n_levels(); ++k)
        along[d].column(c)[k] -= columns.decay(k) * columns.slope_at(c, d) * upward.column(c)[k];
  }
  return {std::move(along[0]), std::move(along[1]), std::move(upward)};
}

template class TrueGradient<double>;
template class TrueGradient<float>;
} // namespace bora::internal

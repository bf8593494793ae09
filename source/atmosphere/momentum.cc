#include "atmosphere/momentum.h"

#include "numerics/prefetch.h"

#include <tuple>

namespace bora::internal
{
/// The matrix T in one pack of columns.
template <typename Real>
class Momentum<Real>::Turning
{
public:
  Turning(const Momentum &owner, std::size_t c)
      : tau(owner.tau), turn(tau * owner.background.coriolis[c]), along(1. / (1. + turn * turn)),
        damping(owner.background.damping ? owner.background.damping->column(c) : nullptr)
  {
  }

  std::pair<Pack, Pack> operator()(int k, const Pack &u, const Pack &v) const
  {
    if (damping == nullptr)
      return {along * (u + turn * v), along * (v - turn * u)};
    const Pack held = 1. + tau * damping[k];
    const Pack scale = 1. / (held * held + turn * turn);
    return {scale * (held * u + turn * v), scale * (held * v - turn * u)};
  }

private:
  Real tau;
  Pack turn;
  Pack along;
  const Pack *damping;
};

template <typename Real>
Momentum<Real>::Momentum(const Background &background)
    : background(background), columns(background.columns), pushes(columns.make_field()),
      inertias(columns.has_mountains() ? columns.make_field() : VolumeField()),
      flux_inertias(columns.make_field()), system(columns.vertical(), columns.n_packs()),
      work(3 * columns.n_levels() + 1)
{
}

template <typename Real>
void Momentum<Real>::set_column(std::size_t c, const Pack *push, const Pack *stiffness)
{
  const Turning turned(*this, c);
  const std::array<Pack, 2> slope{columns.slope_at(c, 0), columns.slope_at(c, 1)};
  for (int k = 0; k < columns.n_levels(); ++k) {
    const std::size_t i = c * columns.n_levels() + k;
    Pack inertia = stiffness[k];
    if (columns.has_mountains()) {
      const auto [lean_u, lean_v] = turned(k, slope[0], slope[1]);
      inertia /=
          1. + stiffness[k] * (columns.decay(k) * columns.decay(k)) * (slope[0] * lean_u + slope[1] * lean_v);
      inertias[i] = inertia;
    }
    pushes[i] = push[k];
    flux_inertias[i] =
        columns.stretch(c, k) * inertia / (push[k] * background.mass_weight.column(background.like(c))[k]);
  }
  system.factorize(c, flux_inertias.column(c), nullptr);
}

template <typename Real>
void Momentum<Real>::respond(std::size_t c, const Column &column) const
{
  const auto [pressure, u0, v0, w0, u, v, w, flux_slope] = column;
  const int n_levels = columns.n_levels();
  const Turning turned(*this, c);
  const std::array<Pack, 2> slope{columns.slope_at(c, 0), columns.slope_at(c, 1)};
  const Pack *const push = pushes.column(c);
  const Pack *const m = background.mass_weight.column(background.like(c));
  const Pack *const flux_inertia = flux_inertias.column(c);
  const bool is_forced = u0 != nullptr;
  const bool slopes = columns.has_mountains();
  Pack *const free = work.data(); // w̄
  Pack *const flux = free + n_levels;

  prefetch_ahead(n_levels, push);
  if (is_forced) {
    prefetch_ahead(n_levels, u0, v0, w0, flux_inertia);
    for (int k = 0; k < n_levels; ++k)
      std::tie(u[k], v[k]) = turned(k, u0[k] - push[k] * u[k], v0[k] - push[k] * v[k]);
  } else
    for (int k = 0; k < n_levels; ++k)
      std::tie(u[k], v[k]) = turned(k, -push[k] * u[k], -push[k] * v[k]);
  for (int k = 0; (is_forced || slopes) && k < n_levels; ++k) {
    Pack unconstrained = is_forced ? w0[k] : Pack(0.);
    if (slopes)
      unconstrained -= columns.decay(k) * (slope[0] * u[k] + slope[1] * v[k]);
    free[k] = unconstrained;
    flux[k] = flux_inertia[k] * m[k] * unconstrained;
  }
  system.solve(c, is_forced || slopes ? flux : nullptr, pressure, flux + n_levels, flux, flux_slope);
  for (int k = 0; k < n_levels; ++k)
    w[k] = flux[k] / m[k];
  if (!slopes)
    return;

  const Pack *const inertia = inertias.column(c);
  prefetch_ahead(n_levels, inertia, flux_inertia);
  for (int k = 0; k < n_levels; ++k) {
    const Pack reaction = columns.decay(k) * inertia[k] * (free[k] - w[k]);
    const auto [lean_u, lean_v] = turned(k, slope[0], slope[1]);
    u[k] += reaction * lean_u;
    v[k] += reaction * lean_v;
    w[k] += columns.decay(k) * (slope[0] * u[k] + slope[1] * v[k]);
  }
}

template class Momentum<double>;
template class Momentum<float>;
} // namespace bora::internal

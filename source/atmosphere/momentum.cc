#include "atmosphere/momentum.h"

namespace bora::internal
{
/// The matrix T in one pack of columns.
class Momentum::Turning
{
public:
  Turning(const Momentum &owner, std::size_t c)
      : tau(owner.tau), turn(tau * pack_of(owner.background.coriolis, c)), along(1. / (1. + turn * turn)),
        damping(owner.background.damping ? owner.background.damping->column(c) : nullptr)
  {
  }

  std::array<Pack, 2> operator()(int k, const Pack &u, const Pack &v) const
  {
    if (damping == nullptr)
      return {along * (u + turn * v), along * (v - turn * u)};
    const Pack held = 1. + tau * damping[k];
    const Pack scale = 1. / (held * held + turn * turn);
    return {scale * (held * u + turn * v), scale * (held * v - turn * u)};
  }

private:
  double tau;
  Pack turn;
  Pack along;
  const Pack *damping;
};

Momentum::Momentum(const Background &background)
    : background(background), columns(background.columns), pushes(columns.make_field()),
      inertias(columns.make_field()), flux_inertias(columns.make_field()),
      system(columns.vertical(), columns.n_packs()), work(3 * columns.n_levels() + 1)
{
}

void Momentum::set_column(std::size_t c, const Pack *push, const Pack *stiffness)
{
  const Turning turned(*this, c);
  const std::array<Pack, 2> slope{pack_of(columns.ground_slope()[0], c),
                                  pack_of(columns.ground_slope()[1], c)};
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
    flux_inertias[i] = columns.stretch(c, k) * inertia / (push[k] * background.mass_weight[i]);
  }
  system.factorize(c, flux_inertias.column(c), nullptr);
}

void Momentum::respond(std::size_t c, const Column &column) const
{
  const int n_levels = columns.n_levels();
  const Turning turned(*this, c);
  const std::array<Pack, 2> slope{pack_of(columns.ground_slope()[0], c),
                                  pack_of(columns.ground_slope()[1], c)};
  const Pack *const push = pushes.column(c);
  const Pack *const m = background.mass_weight.column(c);
  const bool is_forced = column.u0 != nullptr;
  const bool slopes = columns.has_mountains();
  Pack *const free = work.data(); // w̄
  Pack *const flux = free + n_levels;

  for (int k = 0; k < n_levels; ++k) {
    const auto [u, v] = turned(k, (is_forced ? column.u0[k] : Pack(0.)) - push[k] * column.u[k],
                               (is_forced ? column.v0[k] : Pack(0.)) - push[k] * column.v[k]);
    column.u[k] = u;
    column.v[k] = v;
    if (is_forced || slopes) {
      free[k] = (is_forced ? column.w0[k] : Pack(0.)) - columns.decay(k) * (slope[0] * u + slope[1] * v);
      flux[k] = flux_inertias.column(c)[k] * m[k] * free[k];
    }
  }
  system.solve(c, is_forced || slopes ? flux : nullptr, column.pressure, flux + n_levels, flux,
               column.flux_slope);
  for (int k = 0; k < n_levels; ++k) {
    column.w[k] = flux[k] / m[k];
    if (!slopes)
      continue;
    const Pack reaction = columns.decay(k) * inertias.column(c)[k] * (free[k] - column.w[k]);
    const auto [lean_u, lean_v] = turned(k, slope[0], slope[1]);
    column.u[k] += reaction * lean_u;
    column.v[k] += reaction * lean_v;
    column.w[k] += columns.decay(k) * (slope[0] * column.u[k] + slope[1] * column.v[k]);
  }
}
} // namespace bora::internal

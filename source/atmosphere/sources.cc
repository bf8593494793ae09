#include "atmosphere/sources.h"

namespace bora::internal
{
namespace
{
/// The share of both terms that is applied at pack @p i, for the implicit @p weight τ.
Pack calm_share(const Columns &columns, const VolumeFields &variables, double weight, std::size_t c,
                std::size_t i)
{
  // About the square of the phase by which the wind moves the finest waves in τ.
  const AirVariables q(variables);
  const Pack phase_squared =
      (weight * weight / 2) * columns.levels().largest_eigenvalue(c) * (q.u[i] * q.u[i] + q.v[i] * q.v[i]);
  return 1. / (1. + phase_squared * phase_squared);
}

// In both terms z = ζ + decay × b, and the part with ζ cancels.

void add_missing_force(const Background &background, const VolumeFields &variables, double factor,
                       VolumeFields &sums)
{
  const Columns &columns = background.columns;
  const AirVariables q(variables);
  const AirVariables sum(sums);
  const auto ground = [&](std::size_t c) { return pack_of(columns.ground(), c); };
  const auto theta = [&](std::size_t i) { return background.theta[i] + q.theta[i]; };
  const VolumeField beta = tabulate_like(q.theta, [&](std::size_t i) {
    return background.planet.gravity / air::cp * q.theta[i] / (theta(i) * background.theta[i]);
  });
  const VolumeVector of_beta = columns.levels().gradient(beta);
  const VolumeVector of_product = columns.levels().gradient(
      columns.tabulate([&](std::size_t c, int, std::size_t i) { return beta[i] * ground(c); }));
  columns.for_each_point([&](std::size_t c, int k, std::size_t i) {
    const Pack scale =
        (factor * air::cp / 2 * columns.decay(k)) * theta(i) * calm_share(columns, variables, factor, c, i);
    const auto defect = [&](int d) {
      return of_product[d][i] - beta[i] * pack_of(columns.ground_slope()[d], c) - ground(c) * of_beta[d][i];
    };
    sum.u[i] += scale * defect(0);
    sum.v[i] += scale * defect(1);
  });
}

void add_missing_ascent(const Background &background, const VolumeFields &variables, double factor,
                        VolumeFields &sums)
{
  const Columns &columns = background.columns;
  const AirVariables q(variables);
  VolumeVector flux{background.mass_flux(q.u), background.mass_flux(q.v)};
  const VolumeField of_flux = columns.levels().divergence(flux[0], flux[1]);
  columns.for_each_point([&](std::size_t c, int, std::size_t i) {
    for (VolumeField &component : flux)
      component[i] *= pack_of(columns.ground(), c);
  });
  const VolumeField of_product = columns.levels().divergence(flux[0], flux[1]);
  VolumeField &theta = AirVariables(sums).theta;
  columns.for_each_point([&](std::size_t c, int k, std::size_t i) {
    const Pack ascent = columns.decay(k) * (of_product[i] - pack_of(columns.ground(), c) * of_flux[i]) /
                            (background.mass_weight[i] * columns.stretch(c, k)) -
                        columns.along_level(c, k, q.u[i], q.v[i]);
    theta[i] -=
        (factor / 2) * background.theta_slope[i] * ascent * calm_share(columns, variables, factor, c, i);
  });
}
} // namespace

void add_product_rule_defect(const Background &background, const VolumeFields &q, double factor,
                             VolumeFields &sum)
{
  add_missing_force(background, q, factor, sum);
  add_missing_ascent(background, q, factor, sum);
}

void add_forcings(const Background &background, const std::vector<const AtmosphereForcing *> &forcings,
                  const VolumeFields &variables, double time, double factor, VolumeFields &sums)
{
  const VerticalGrid &grid = background.columns.vertical();
  const AirVariables q(variables);
  const AirVariables sum(sums);
  background.columns.for_each_site([&](const Columns::Site &site) {
    for (int k = 0; k < grid.n_levels(); ++k) {
      const auto here = [&](auto &field) -> auto &
      {
        return field.at(site.node, k);
      };
      const AirValues state{here(background.exner) + here(q.exner), here(background.theta) + here(q.theta),
                            site.from_frame(here(q.u), here(q.v)), here(q.w)};
      for (const AtmosphereForcing *forcing : forcings) {
        const AirValues rate =
            forcing->rates(site.location, grid.height(grid.zeta[k], site.ground), time, state);
        const Wind acceleration = site.to_frame(rate.wind);
        here(sum.exner) += factor * rate.exner;
        here(sum.u) += factor * acceleration.u;
        here(sum.v) += factor * acceleration.v;
        here(sum.w) += factor * rate.w;
        here(sum.theta) += factor * rate.theta;
      }
    }
  });
}
} // namespace bora::internal

#include "atmosphere/sources.h"

namespace bora::internal
{
namespace
{
/// The share of both terms that is applied at pack @p i, for the implicit @p weight τ.
template <typename Real>
PackOf<Real> calm_share(const BasicColumns<Real> &columns, const BasicVolumeFields<Real> &variables,
                        double weight, std::size_t c, std::size_t i)
{
  // About the square of the phase by which the wind moves the finest waves in τ.
  const AirVariables q(variables);
  const PackOf<Real> phase_squared =
      (weight * weight / 2) * columns.levels().largest_eigenvalue(c) * (q.u[i] * q.u[i] + q.v[i] * q.v[i]);
  return 1. / (1. + phase_squared * phase_squared);
}

// In both terms z = ζ + decay × b, and the part with ζ cancels.

template <typename Real>
void add_missing_force(const BasicBackground<Real> &background, const BasicVolumeFields<Real> &variables,
                       double factor, BasicVolumeFields<Real> &sums)
{
  using Pack = PackOf<Real>;
  const BasicColumns<Real> &columns = background.columns;
  const AirVariables q(variables);
  const AirVariables sum(sums);
  const auto theta = [&](std::size_t i) { return background.theta[i] + q.theta[i]; };
  const BasicVolumeField<Real> beta =
      tabulate_like(q.theta, [&, scale = Pack(background.planet.gravity / air::cp)](std::size_t i) {
        return scale * q.theta[i] / (theta(i) * background.theta[i]);
      });
  const BasicVolumeVector<Real> of_product = columns.levels().gradient(
      columns.tabulate([&](std::size_t c, int, std::size_t i) { return beta[i] * columns.ground_at(c); }));
  columns.levels().with_gradient(beta.column(0), [&](std::size_t c, const Pack *along_u,
                                                     const Pack *along_v) {
    for (int k = 0; k < columns.n_levels(); ++k) {
      const std::size_t i = c * columns.n_levels() + k;
      const Pack scale =
          (factor * air::cp / 2 * columns.decay(k)) * theta(i) * calm_share(columns, variables, factor, c, i);
      const auto defect = [&](int d, const Pack &of_beta) {
        return of_product[d][i] - beta[i] * columns.slope_at(c, d) - columns.ground_at(c) * of_beta;
      };
      sum.u[i] += scale * defect(0, along_u[k]);
      sum.v[i] += scale * defect(1, along_v[k]);
    }
  });
}

template <typename Real>
void add_missing_ascent(const BasicBackground<Real> &background, const BasicVolumeFields<Real> &variables,
                        double factor, BasicVolumeFields<Real> &sums)
{
  using Pack = PackOf<Real>;
  const BasicColumns<Real> &columns = background.columns;
  const AirVariables q(variables);
  constexpr auto own_flux = LevelOperators<Real>::AtOpenSides::own_flux;
  const BasicVolumeField<Real> of_flux = background.divergence_along_levels(variables, own_flux);
  const BasicVolumeField<Real> of_product = columns.levels().divergence_of(
      [&](std::size_t c, Pack *u, Pack *v) {
        background.mass_flux(variables, c, u, v);
        for (int k = 0; k < columns.n_levels(); ++k) {
          u[k] *= columns.ground_at(c);
          v[k] *= columns.ground_at(c);
        }
      },
      own_flux);
  BasicVolumeField<Real> &theta = AirVariables(sums).theta;
  columns.for_each_point([&](std::size_t c, int k, std::size_t i) {
    const Pack ascent = columns.decay(k) * (of_product[i] - columns.ground_at(c) * of_flux[i]) /
                            (background.mass_weight[i] * columns.stretch(c, k)) -
                        columns.along_level(c, k, q.u[i], q.v[i]);
    theta[i] -=
        (factor / 2) * background.theta_slope[i] * ascent * calm_share(columns, variables, factor, c, i);
  });
}
} // namespace

template <typename Real>
void add_product_rule_defect(const BasicBackground<Real> &background, const BasicVolumeFields<Real> &q,
                             double factor, BasicVolumeFields<Real> &sum)
{
  add_missing_force(background, q, factor, sum);
  add_missing_ascent(background, q, factor, sum);
}

template void add_product_rule_defect(const BasicBackground<double> &, const VolumeFields &, double,
                                      VolumeFields &);
template void add_product_rule_defect(const BasicBackground<float> &, const BasicVolumeFields<float> &,
                                      double, BasicVolumeFields<float> &);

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

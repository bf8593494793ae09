#include "atmosphere/background.h"

#include <bora/base/errors.h>

#include "numerics/legendre.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/**
 * The projection of a kink can leave @p theta several K warmer under a layer's edge than above it, and such
 * air overturns. This moves both sides toward the @p exact values until they meet. It changes only each
 * layer's two highest modes, and so needs three levels in a layer to keep the mean.
 */
void mend_inversions(const Columns &columns, VolumeField &theta,
                     const std::function<double(const Location &, double z)> &exact,
                     const Columns::CellChoice &cells)
{
  const VerticalGrid &grid = columns.vertical();
  const int n = grid.layer_size;
  if (n < 3)
    return;
  const Matrix ends = interpolation(n, {-1, 1});
  const Matrix modes = mode_values(gauss(n).nodes, n);
  const Matrix at_ends = ends * modes;
  const auto mend_column = [&](const Columns::Site &site) {
    for (int edge = 1; edge < grid.n_layers(); ++edge) {
      // Side 0 is the bottom of the layer above, and side 1 the top of that below.
      std::array<double, 2> found{};
      for (int side = 0; side < 2; ++side)
        for (int k = 0; k < n; ++k)
          found[side] += ends(side, k) * theta.at(site.node, (edge - side) * n + k);
      constexpr double negligible = 0.01; // K
      const double drop = found[1] - found[0] - negligible;
      if (drop <= 0)
        continue;
      const double z = grid.height(grid.edges[edge], site.ground);
      const std::array<double, 2> errors{exact(site.location, z + 1e-3) - found[0],
                                         exact(site.location, z - 1e-3) - found[1]};
      const double share = drop / std::max(errors[0] - errors[1], drop);
      for (int side = 0; side < 2; ++side)
        for (int k = 0; k < n; ++k)
          theta.at(site.node, (edge - side) * n + k) +=
              share * errors[side] *
              (modes(k, n - 2) / at_ends(side, n - 2) + modes(k, n - 1) / at_ends(side, n - 1)) / 2;
    }
  };
  columns.for_each_site(mend_column, cells);
  theta.fill_spare_lanes();
}
} // namespace

Background::Background(const Columns &columns, const AtmosphereParameters &parameters, const Planet &planet,
                       const AtmosphereProblem &problem, DensityFactor density_factor)
    : BasicBackground(columns, parameters, planet, problem), columns(columns),
      density_factor(std::move(density_factor))
{
  reinit();
}

void Background::reinit()
{
  sample_reference();

  const Domain &domain = columns.space().domain();
  coriolis = VolumeField(columns.space(), 1);
  coriolis.fill(parameters.coriolis);
  if (domain.is_curved())
    columns.for_each_site([&](const Columns::Site &site) {
      coriolis.at(site.node, 0) = 2 * planet.rotation_rate * std::sin(site.location.place.latitude);
    });

  const auto rate = [&](const Location &location, double z) {
    return std::max(parameters.top_damping(z), parameters.side_damping(domain, location));
  };
  if (parameters.has_sponges())
    damping = sponges.get(columns.space(),
                          [&](const auto &cells) { return VolumeFields{columns.sample(rate, cells)}; })[0];
  if (damping || parameters.viscosity > 0 || parameters.diffusivity > 0 || problem.is_own_reference())
    undisturbed = of_case.get(columns.space(), [&](const Columns::CellChoice &cells) {
      return sample([&](const Location &location, double z) { return problem.background(location, z); },
                    cells);
    });
}

void Background::sample_reference()
{
  const VerticalGrid &grid = columns.vertical();
  const std::array fields{&exner, &theta, &theta_slope, &mass_weight, &flux_to_rate};
  for (VolumeField *field : fields)
    *field = VolumeField(columns.space(), grid.n_levels() + (field == &flux_to_rate ? 1 : 0));

  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    if (c > 0 && all(columns.ground_at(c) == pack_of(columns.ground(), c - 1))) {
      for (VolumeField *field : fields)
        std::copy_n(field->column(c - 1), field->n_levels(), field->column(c));
      continue;
    }
    for (std::size_t node = c * lanes; node < (c + 1) * lanes; ++node) {
      const double ground = columns.ground()[node];
      for (int k = 0; k < grid.n_levels(); ++k) {
        const double z = grid.height(grid.zeta[k], ground);
        exner.at(node, k) = profile.exner(z);
        theta.at(node, k) = profile.theta(z);
        theta_slope.at(node, k) =
            theta.at(node, k) * profile.buoyancy_frequency_squared_at(z) / planet.gravity;
        mass_weight.at(node, k) = to_power_cv_over_r(exner.at(node, k));
      }
      for (int k = 0; k <= grid.n_levels(); ++k)
        flux_to_rate.at(node, k) =
            1 / (to_power_cv_over_r(profile.exner(grid.height(grid.flux_zeta[k], ground))) *
                 grid.stretch(grid.flux_zeta[k], ground));
    }
  }
}

VolumeFields Background::sample(const std::function<AirValues(const Location &, double)> &air,
                                const Columns::CellChoice &cells, double time) const
{
  std::vector<Role> roles;
  for (const StateVariable &variable : state_variables)
    roles.push_back(variable.role);
  const auto sampler = [&](const Columns::Site &site, double z, double *values) {
    const AirValues here = air(site.location, z);
    const Wind wind = site.to_frame(here.wind);
    const std::array all{here.exner - profile.exner(z), wind.u, wind.v, here.w,
                         here.theta * density_factor(site.location, z, time) - profile.theta(z)};
    std::copy(all.begin(), all.end(), values);
  };
  if (!problem.starts_hydrostatic())
    return columns.sample(roles, sampler, cells);
  // The pressure will be an integral of θ. Samples would miss a kink such as the tropopause by another amount
  // in each column, and over mountains that exerts a force.
  VolumeFields variables = columns.project(roles, sampler, cells);
  const auto exact = [&](const Location &location, double z) {
    return air(location, z).theta * density_factor(location, z, time) - profile.theta(z);
  };
  if (parameters.mends_inversions)
    mend_inversions(columns, AirVariables(variables).theta, exact, cells);
  return variables;
}
} // namespace bora::internal

#pragma once

#include "atmosphere/atmosphere_parameters.h"
#include "columns/columns.h"
#include "fields/variables.h"

namespace bora::internal
{
/// What does not change in time, at the nodes: the reference atmosphere (π*, θ*), rotation and the sponges.
struct Background
{
  /// The factor θρ/θ of the case's air at a place, a height and a time.
  using DensityFactor = std::function<double(const Location &, double z)>;

  /// Collective.
  Background(const Columns &columns, const AtmosphereParameters &parameters, const Planet &planet,
             const AtmosphereProblem &problem, DensityFactor density_factor);

  /// Follows a change of the space, after the columns have. Collective.
  void reinit();

  /// The model's variables for a case's `air(location, z)`. Collective.
  VolumeFields sample(const std::function<AirValues(const Location &, double z)> &air) const;

  /// m J times one component of the horizontal wind.
  VolumeField mass_flux(const VolumeField &wind) const;

  /// m (w - u·∇z), the flux through the levels, in the columns of pack @p c.
  void flux_through_levels(const VolumeFields &variables, std::size_t c, Pack *values) const;

  /// The reverse: the @p w with that @p flux and the horizontal wind of the @p variables.
  void vertical_wind(const VolumeFields &variables, std::size_t c, const Pack *flux, Pack *w) const;

  /// The continuous flux whose wind is nearest in energy to that of one column's @p given flux. See
  /// FluxSystem::solve() for the results.
  void fit_flux(const Pack *given, Pack *flux, Pack *values, Pack *slopes) const;

  const Columns &columns;
  const AtmosphereParameters &parameters;
  const Planet planet;
  const ReferenceAtmosphere profile;
  const AtmosphereProblem &problem;
  const DensityFactor density_factor;

  VolumeField exner;        ///< π*
  VolumeField theta;        ///< θ*
  VolumeField theta_slope;  ///< dθ*/dz
  VolumeField mass_weight;  ///< m = π*^(cv/R)
  VolumeField flux_to_rate; ///< 1/(m J) at the flux levels.
  Nodal coriolis;           ///< f

  /// The rate at which the absorbing top damps w on each level, in 1/s.
  std::vector<double> absorption;

  std::optional<VolumeField> damping; ///< σ, if there are sponges.
  VolumeFields undisturbed;           ///< The case's background, if sponges or diffusion need it.

private:
  void sample_reference();

  /// 1/m over flat ground. What no continuous flux can hold is a zigzag through the whole column. An
  /// unweighted fit would spread it evenly in F, which makes a gale of it in the thin air under a high lid.
  std::vector<double> fit_weights;
  FluxSystem fit;
  mutable Array<Pack> weighted;
};
} // namespace bora::internal

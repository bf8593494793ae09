#pragma once

#include <bora/equations/atmosphere_problem.h>

#include "atmosphere/atmosphere_parameters.h"
#include "columns/column_geometry.h"
#include "fields/variables.h"

namespace bora::internal
{
/// What does not change in time, at the nodes: the reference atmosphere (π*, θ*), rotation and the sponges.
template <typename Real>
struct BasicBackground
{
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;

  /// It has no fields yet.
  BasicBackground(const BasicColumns<Real> &columns, const AtmosphereParameters &parameters,
                  const Planet &planet, const AtmosphereProblem &problem);

  /// Takes the fields of an @p original.
  void copy(const BasicBackground<double> &original);

  /// The pack of columns in which to read the reference atmosphere for pack @p c. Over flat ground one serves
  /// all, and stays in the cache.
  std::size_t like(std::size_t c) const { return columns.has_mountains() ? c : 0; }

  /// m J times the horizontal wind of the @p variables, in the columns of pack @p c.
  void mass_flux(const VolumeFields &variables, std::size_t c, Pack *u, Pack *v) const;

  using AtOpenSides = typename LevelOperators<Real>::AtOpenSides;

  /// ∇·(m J u), along the levels. Collective, as are the next two.
  VolumeField divergence_along_levels(const VolumeFields &variables, AtOpenSides crossing) const;

  /// div(m v) and div v of the @p variables' wind v.
  VolumeField mass_divergence(const VolumeFields &variables, AtOpenSides crossing) const;
  VolumeField divergence(const VolumeFields &variables) const;

  /// m (w - u·∇z), the flux through the levels, in the columns of pack @p c.
  void flux_through_levels(const VolumeFields &variables, std::size_t c, Pack *values) const;

  /// The reverse: the @p w with that @p flux and the horizontal wind of the @p variables.
  void vertical_wind(const VolumeFields &variables, std::size_t c, const Pack *flux, Pack *w) const;

  /// The continuous flux whose wind is nearest in energy to that of one column's @p given flux. See
  /// FluxSystem::solve() for the results.
  void fit_flux(const Pack *given, Pack *flux, Pack *values, Pack *slopes) const;

  const BasicColumns<Real> &columns;
  const AtmosphereParameters &parameters;
  const Planet planet;
  const ReferenceAtmosphere profile;
  const AtmosphereProblem &problem;

  VolumeField exner;        ///< π*
  VolumeField theta;        ///< θ*
  VolumeField theta_slope;  ///< dθ*/dz
  VolumeField mass_weight;  ///< m = π*^(cv/R)
  VolumeField flux_to_rate; ///< 1/(m J) at the flux levels.
  VolumeField coriolis;     ///< f, on one level.

  /// The rate at which the absorbing top damps w on each level, in 1/s.
  std::vector<Real> absorption;

  std::optional<VolumeField> damping; ///< σ, if there are sponges.
  VolumeFields undisturbed;           ///< The case's background, if anything needs it.

private:
  /// 1/m over flat ground. What no continuous flux can hold is a zigzag through the whole column. An
  /// unweighted fit would spread it evenly in F, which makes a gale of it in the thin air under a high lid.
  std::vector<Real> fit_weights;
  FluxSystem<Real> fit;
  mutable Array<Pack> weighted;
};
} // namespace bora::internal

#pragma once

#include <bora/base/planet.h>
#include <bora/equations/reference_atmosphere.h>

#include "columns/vertical_grid.h"
#include "geometry/domain.h"

namespace bora::internal
{
/// The sections `Vertical` and `Atmosphere`.
struct AtmosphereParameters
{
  void declare(const ParameterSection &top);

  /// Throws InputError if the settings do not fit the domain.
  void validate(const Domain &domain, const Planet &planet) const;

  /// Why the parameter at @p path has no effect, or "".
  std::string reason_to_ignore(const std::string &path, const Domain &domain) const;

  ReferenceAtmosphere reference_on(const Planet &planet) const;

  bool has_sponges() const { return sponge_rate > 0 && (sponge_depth > 0 || sponge_width > 0); }

  /// The rate σ of the sponge under the lid, and of those at the sides, in 1/s.
  double top_damping(double z) const;
  double side_damping(const Domain &domain, const Location &location) const;

  /// The rate α at which the absorbing top damps w, in 1/s.
  double absorption(double z) const;

  VerticalParameters vertical;
  ReferenceAtmosphere reference{ReferenceAtmosphere::Profile::troposphere, 288};
  double coriolis = 0;
  double viscosity = 0;
  double diffusivity = 0;
  double sponge_depth = 0;
  double sponge_width = 0;
  double sponge_rate = 0.03;
  bool has_sponges_in_y = true;
  double absorber_depth = 0;
  double absorber_rate = 0.2;
  bool mends_inversions = true;
};
} // namespace bora::internal

#include "atmosphere/atmosphere_parameters.h"

#include <bora/base/errors.h>

#include "equations/sponge.h"

#include <algorithm>

namespace bora::internal
{
void AtmosphereParameters::declare(const ParameterSection &top)
{
  vertical.declare(top.subsection("Vertical"));

  const ParameterSection section = top.subsection("Atmosphere");
  section.add("Coriolis parameter", coriolis, {-1, 1}, "A box has this Coriolis parameter f, in 1/s.");
  section.add("Viscosity", viscosity, not_negative,
              "The wind's departure from the case's background diffuses with this coefficient, in m²/s.");
  section.add("Diffusivity", diffusivity, not_negative,
              "The tracers, and the potential temperature's departure from the case's background, diffuse "
              "with this coefficient, in m²/s.");
  section.add(
      "Mend inversions", mends_inversions,
      "If true, a hydrostatic start leaves no warm air under a layer's edge that the case's air lacks.");

  const ParameterSection profile = section.subsection("Reference");
  profile.add_choice("Profile", reference.profile, {"isentropic", "constant-N", "isothermal", "troposphere"},
                     "Perturbations are measured from this hydrostatic atmosphere, which should resemble the "
                     "case's. In the troposphere profile the temperature falls smoothly toward 213 K.");
  reference.declare_numbers(profile);

  const ParameterSection sponge = section.subsection("Sponge");
  sponge.add("Top depth", sponge_depth, not_negative,
             "In a layer of this depth under the lid, in m, the wind and the potential temperature relax to "
             "the case's background.");
  sponge.add("Side width", sponge_width, not_negative,
             "A box has a sponge of this width at each side, in m.");
  sponge.add(
      "Sides in y", has_sponges_in_y,
      "If true, the two sides across y have sponges too. Turn it off for a flow that is uniform in y.");
  sponge.add("Rate", sponge_rate, not_negative,
             "A sponge's rate of relaxation rises as sin², and reaches this value at the boundary, in 1/s.");

  const ParameterSection absorber = section.subsection("Absorbing top");
  absorber.add(
      "Depth", absorber_depth, not_negative,
      "In a layer of this depth under the lid, in m, the vertical wind is damped. That absorbs gravity "
      "waves, and needs no undisturbed state. On the sphere, a lid above 35 km without a sponge gets one "
      "that begins at 30 km, and real weather in a region one of 0.3 of the lid's height.");
  absorber.add("Rate", absorber_rate, not_negative,
               "The rate of that damping rises as sin², and reaches this value at the lid, in 1/s. By "
               "default it is the distance between nodes over 25 km, and at least 0.2.");
}

void AtmosphereParameters::validate(const Domain &domain, const Planet &planet) const
{
  if (!(reference_on(planet).exner(vertical.lid) > 0))
    throw InputError(text("The pressure of the reference atmosphere runs out below the lid at ", vertical.lid,
                          " m. Lower Vertical/Lid, or choose a warmer or more stable Atmosphere/Reference."));
  if (sponge_depth >= vertical.lid)
    throw InputError(text("The sponge reaches from the lid at ", vertical.lid,
                          " m to the ground. Reduce Atmosphere/Sponge/Top depth, or raise Vertical/Lid."));
  if (absorber_depth >= vertical.lid)
    throw InputError(text("The absorbing top reaches from the lid at ", vertical.lid,
                          " m to the ground. Reduce Atmosphere/Absorbing top/Depth, or raise Vertical/Lid."));
  for (int d = 0; d < (has_sponges_in_y ? 2 : 1) && domain.shape() == Domain::Shape::box; ++d)
    if (2 * sponge_width >= domain.axis(d).upper)
      throw InputError(text("The sponges cover all ", domain.axis(d).upper, " m of the box along ",
                            domain.axis(d).name, ". Reduce Atmosphere/Sponge/Side width",
                            d == 0 ? "." : ", or turn off Sides in y there."));
}

std::string AtmosphereParameters::reason_to_ignore(const std::string &path, const Domain &domain) const
{
  if (domain.shape() != Domain::Shape::box &&
      (path == "Atmosphere/Coriolis parameter" || path.rfind("Atmosphere/Sponge/Side", 0) == 0))
    return "the mesh is not a box";
  if (path == "Atmosphere/Reference/Buoyancy frequency" &&
      reference.profile != ReferenceAtmosphere::Profile::constant_n)
    return "Atmosphere/Reference/Profile is not constant-N";
  if (path == "Atmosphere/Sponge/Rate" && sponge_depth == 0 && sponge_width == 0)
    return "the sponges have no depth or width";
  if (path == "Atmosphere/Sponge/Sides in y" && sponge_width == 0)
    return "Atmosphere/Sponge/Side width is 0";
  if (path == "Atmosphere/Absorbing top/Rate" && absorber_depth == 0)
    return "Atmosphere/Absorbing top/Depth is 0";
  return {};
}

ReferenceAtmosphere AtmosphereParameters::reference_on(const Planet &planet) const
{
  ReferenceAtmosphere result = reference;
  result.gravity = planet.gravity;
  return result;
}

double AtmosphereParameters::top_damping(double z) const
{
  return sponge_rate * sponge_profile(vertical.lid - z, sponge_depth);
}

double AtmosphereParameters::absorption(double z) const
{
  return absorber_rate * sponge_profile(vertical.lid - z, absorber_depth);
}

double AtmosphereParameters::side_damping(const Domain &domain, const Location &location) const
{
  if (domain.shape() != Domain::Shape::box)
    return 0;
  double distance = std::min(location.x, domain.axis(0).upper - location.x);
  if (has_sponges_in_y)
    distance = std::min({distance, location.y, domain.axis(1).upper - location.y});
  return sponge_rate * sponge_profile(distance, sponge_width);
}
} // namespace bora::internal

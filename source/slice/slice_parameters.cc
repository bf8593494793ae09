#include "slice/slice_parameters.h"

#include <bora/base/constants.h>
#include <bora/base/errors.h>

#include "equations/sponge.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
void SliceParameters::declare(const ParameterSection &section)
{
  section.add("Viscosity", viscosity, not_negative,
              "The variables u, w and θ' diffuse with this coefficient, in m²/s.");
  section.add("Limiter", limiter,
              "If true, the whole potential temperature is kept everywhere within its initial range.");
  reference.declare_parameters(section.subsection("Reference"));
  const ParameterSection sponge = section.subsection("Sponge");
  sponge.add(
      "Top depth", sponge_depth, not_negative,
      "In a layer of this depth under the lid, in m, u and θ' relax to their initial values and w to zero.");
  sponge.add("Side width", sponge_width, not_negative, "Each side has a sponge of this width, in m.");
  sponge.add("Rate", sponge_rate, not_negative,
             "A sponge's rate of relaxation rises as sin², and reaches this value at the boundary, in 1/s.");
}

void SliceParameters::validate(const SliceExtent &extent) const
{
  if (!(reference.exner(extent.height) > 0))
    throw InputError(text("The pressure of the reference atmosphere runs out below the lid at ",
                          extent.height,
                          " m. Lower Mesh/Height, or choose a warmer or more stable Slice/Reference."));
  if (sponge_depth >= extent.height || 2 * sponge_width >= extent.width)
    throw InputError(text("The sponges cover the whole slice of ", extent.width, " m by ", extent.height,
                          " m. Reduce Slice/Sponge/Top depth or Side width."));
}

std::string SliceParameters::reason_to_ignore(const std::string &path) const
{
  if (path == "Slice/Reference/Buoyancy frequency" &&
      reference.profile != ReferenceAtmosphere::Profile::constant_n)
    return "Slice/Reference/Profile is not constant-N";
  return path == "Slice/Sponge/Rate" && sponge_depth == 0 && sponge_width == 0
             ? "the sponges have no depth or width"
             : "";
}

double SliceParameters::damping(const SliceExtent &extent, double x, double z) const
{
  return sponge_rate * std::max(sponge_profile(extent.height - z, sponge_depth),
                                sponge_profile(std::min(x, extent.width - x), sponge_width));
}
} // namespace bora::internal

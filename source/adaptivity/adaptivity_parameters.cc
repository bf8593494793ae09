#include "adaptivity/adaptivity_parameters.h"

#include <bora/base/errors.h>

#include "numerics/legendre.h"

namespace bora::internal
{
void AdaptivityParameters::declare(const ParameterSection &section)
{
  section.add("Static", is_static, "If true, each cell's degree is limited by Polar width, Cap and Floor.");
  section.add("Dynamic", is_dynamic, "If true, each cell's degree follows the flow.");
  section.add("Tolerance", tolerance, positive,
              "A cell drops its top Legendre modes once they are below this share of the variable's typical "
              "variation within a cell. On the sphere in three dimensions the default is 2e-3.");
  section.add("Minimum degree", min_degree, {1, max_pressure_degree},
              "The pressure's degree never falls below this.");
  section.add("Interval", interval, {1, 1e6}, "This many steps pass between dynamic changes.");
  section.add("Polar width", polar_width, {0, 90},
              "Within this many degrees of a pole, the highest degree falls in proportion to the distance. "
              "The default is 24 on a longitude-latitude mesh, and else 0.");
  section.add("Cap", cap,
              "This formula gives a cell's highest degree. Its variables are those of the cell's centre: lon "
              "and lat in degrees, or x and z (in a box, x and y) in m.");
  section.add("Floor", floor,
              "This formula gives a cell's lowest degree, with the variables of Cap. It overrules the caps.");
}

std::string AdaptivityParameters::reason_to_ignore(const std::string &path) const
{
  if (!is_static &&
      (path == "Adaptivity/Polar width" || path == "Adaptivity/Cap" || path == "Adaptivity/Floor"))
    return "Adaptivity/Static is false";
  if (!is_dynamic && (is_tuning(path) || path == "Adaptivity/Indicators"))
    return "Adaptivity/Dynamic is false";
  if (!is_static && !is_dynamic && path == "Adaptivity/Minimum degree")
    return "Adaptivity/Static and Adaptivity/Dynamic are false";
  return {};
}

void AdaptivityParameters::validate(int max_degree) const
{
  if (min_degree > max_degree)
    throw InputError(text("Adaptivity/Minimum degree (", min_degree,
                          ") exceeds Discretization/Pressure degree (", max_degree,
                          "), which is the maximum. Lower the first or raise the second."));
}
} // namespace bora::internal

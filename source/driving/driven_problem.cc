#include "driving/driven_problem.h"

#include "equations/sponge.h"

#include <algorithm>

namespace bora::internal
{
std::optional<double> DrivenProblem::tracer(const std::string &name, const Location &location, double z,
                                            double time) const
{
  const std::optional<double> driven = driver.tracer(name, location, z, time);
  return driven ? driven : of_case.tracer(name, location, z, 0);
}

double DrivenProblem::orography(const Location &location) const
{
  const double rim = blending_width / 3; // In which the ground is the driver's alone.
  double own_share = 1;
  for (const double distance : domain.distances_from_open_sides(domain.point_of(location)))
    own_share *= 1 - sponge_profile(std::max(distance - rim, 0.), blending_width - rim);
  const double own = of_case.orography(location);
  return own_share < 1 ? own_share * own + (1 - own_share) * driver.ground(location).value_or(own) : own;
}
} // namespace bora::internal

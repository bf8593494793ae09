#pragma once

#include "geometry/domain.h"
#include "parameters/formula.h"

namespace bora::internal
{
/// A user's formula of a point and the time t in s. Its variables are the Domain's coordinates, and on the
/// sphere also x, y and z of the unit vector.
class PointFormula
{
public:
  PointFormula(const std::string &expression, const Domain &domain, const std::string &parameter)
      : formula(expression,
                domain.is_curved() ? std::vector<std::string>{"lon", "lat", "x", "y", "z", "t"}
                                   : std::vector<std::string>{domain.axis(0).name, domain.axis(1).name, "t"},
                parameter),
        domain(domain)
  {
  }

  double operator()(const Vector3 &point, double time = 0) const
  {
    const auto [first, second] = domain.coordinates(point);
    return domain.is_curved() ? formula({first, second, point.x, point.y, point.z, time})
                              : formula({first, second, time});
  }

private:
  Formula formula;
  Domain domain;
};
} // namespace bora::internal

#pragma once

#include <bora/numerics/place.h>

#include "parameters/formula.h"

namespace bora::internal
{
/// A user's formula of a physical point (see Chart::point) and the time t in s. On the sphere its variables
/// are lon and lat in degrees and x, y, z on the unit sphere; on a slice, x and z in m.
class PointFormula
{
public:
  PointFormula(const std::string &expression, bool on_sphere, const std::string &parameter)
      : formula(expression,
                on_sphere ? std::vector<std::string>{"lon", "lat", "x", "y", "z", "t"}
                          : std::vector<std::string>{"x", "z", "t"},
                parameter),
        on_sphere(on_sphere)
  {
  }

  double operator()(const Vector3 &point, double time = 0) const
  {
    if (!on_sphere)
      return formula({point.x, point.y, time});
    const Place place = Place::toward(point);
    return formula({place.longitude / radians_per_degree, place.latitude / radians_per_degree, point.x,
                    point.y, point.z, time});
  }

private:
  Formula formula;
  bool on_sphere;
};
} // namespace bora::internal

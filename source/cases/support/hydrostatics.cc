#include "cases/support/hydrostatics.h"

#include <bora/base/errors.h>

#include <algorithm>

namespace bora::internal
{
double HydrostaticColumn::exner(double z, double start, double start_exner, double step) const
{
  const auto slope = [&](double at, double value) {
    if (!(value > 0))
      throw InputError(text("The case's air runs out of pressure at a height of ", std::round(at),
                            " m. Lower Vertical/Lid, or make the air warmer."));
    return -gravity / (air::cp * density_theta(at, value));
  };
  double value = start_exner;
  const auto steps = static_cast<int>(std::ceil(std::abs(z - start) / step));
  for (int i = 0; i < steps; ++i) {
    const double at = start + i * std::copysign(step, z - start);
    const double h = std::clamp(z - at, -step, step);
    const double k1 = slope(at, value);
    const double k2 = slope(at + h / 2, value + h / 2 * k1);
    const double k3 = slope(at + h / 2, value + h / 2 * k2);
    value += h / 6 * (k1 + 2 * (k2 + k3) + slope(at + h, value + h * k3));
  }
  return value;
}

CubicSpline HydrostaticColumn::tabulate(double top, double step, double at_ground) const
{
  std::vector<double> heights{0};
  std::vector<double> values{at_ground};
  while (heights.back() < top) {
    values.push_back(exner(heights.back() + step, heights.back(), values.back(), step));
    heights.push_back(heights.back() + step);
  }
  std::vector<double> slopes;
  for (std::size_t i = 0; i < heights.size(); ++i)
    slopes.push_back(-gravity / (air::cp * density_theta(heights[i], values[i])));
  return {heights, values, slopes};
}
} // namespace bora::internal

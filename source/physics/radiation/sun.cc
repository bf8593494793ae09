#include "physics/radiation/sun.h"

#include <algorithm>

namespace bora::internal
{
Sun::Sun(double days, double duration) : turn(2 * pi * std::max(duration, 1e-3) / seconds_per_day)
{
  const double year = 2 * pi * (days + duration / seconds_per_day / 2) / 365.25;
  const auto series = [&](std::initializer_list<double> terms) {
    double sum = 0;
    int index = 0;
    for (const double term : terms) { // Of 1, cos, sin, cos 2 and so on.
      const int wave = (index + 1) / 2;
      sum += term * (index++ % 2 == 0 && wave > 0 ? std::sin(wave * year) : std::cos(wave * year));
    }
    return sum;
  };
  declination = series({0.006918, -0.399912, 0.070257, -0.006758, 0.000907, -0.002697, 0.00148});
  nearness = series({1.00011, 0.034221, 0.00128, 0.000719, 0.000077});
  const double equation_of_time = series({0.0000075, 0.001868, -0.032077, -0.014615, -0.040849});
  first_angle = 2 * pi * (days - std::floor(days)) - pi + equation_of_time;
}

Sun::Light Sun::at(const Place &place, double dip) const
{
  // The cosine is a + b cos h at the hour angle h. It is integrated over each day's light.
  const double a = std::sin(place.latitude) * std::sin(declination) + dip;
  const double b = std::max(std::cos(place.latitude) * std::cos(declination), 1e-12);
  const double sunset = std::acos(std::clamp(-a / b, -1., 1.));
  const auto so_far = [&](double angle) {
    const double whole_days = std::round(angle / (2 * pi));
    const double lit = std::clamp(angle - 2 * pi * whole_days, -sunset, sunset);
    const double time = lit + 2 * sunset * whole_days;
    return Light{a * time + b * (std::sin(lit) + 2 * whole_days * std::sin(sunset)), time};
  };
  const Light first = so_far(first_angle + place.longitude);
  const Light last = so_far(first_angle + place.longitude + turn);
  return {std::max(last.cosine - first.cosine, 0.) / turn, (last.share - first.share) / turn};
}
} // namespace bora::internal

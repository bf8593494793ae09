#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// A layer of tracer that overturning cells stretch, and bring back after a day (DCMIP 2012, test 1-2).
class HadleyTransport : public Case, public AtmosphereProblem
{
public:
  Settings defaults() const override
  {
    return sphere_defaults(9, "30 min", "1 day", "6 h",
                           column_defaults({12000, 6, 4, 1, "isothermal", 300},
                                           {{"Tracers/Names", "layer"},
                                            {"Output/Grid", "90, 180"},
                                            {"Output/Heights", "500, 1500, 2500, 3500, 4500, 5500, 6500, "
                                                               "7500, 8500, 9500, 10500, 11500"}}));
  }

  void initialize(const CaseContext &context) override
  {
    radius = context.planet.radius;
    lid = context.height;
    scale_height = air::gas_constant * temperature / context.planet.gravity;
  }

  AirValues state(const Location &location, double z, double time) const override
  {
    const double exner = std::exp(-air::gas_constant / air::cp * z / scale_height);
    const Section rate = overturning({location.place.latitude, z});
    const double strength = std::cos(pi * time / period);
    return {exner,
            temperature / exner,
            {40 * std::cos(location.place.latitude), strength * radius * rate.latitude},
            strength * rate.z};
  }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double time) const override
  {
    if (name != "layer")
      return {};
    const double offset = (origin({location.place.latitude, z}, time).z - 3500) / 3000;
    return std::abs(offset) < 0.5 ? std::pow(std::cos(pi * offset), 2) : 0;
  }

  bool fits_box() const override { return false; }
  bool has_exact_solution() const override { return true; }
  bool prescribes_wind() const override { return true; }

private:
  static constexpr double temperature = 300;
  static constexpr double period = seconds_per_day;

  /// A point of a meridional section, or its rate of change.
  struct Section
  {
    double latitude, z;

    Section moved(double time, const Section &rate) const
    {
      return {latitude + time * rate.latitude, z + time * rate.z};
    }
  };

  /// The motion at full strength.
  Section overturning(const Section &at) const
  {
    const double amplitude = 0.03 * std::exp(at.z / scale_height);
    const double cosine = std::cos(at.latitude);
    const double cells = std::sin(5 * at.latitude);
    return {-amplitude * pi / lid * cosine * cells * std::cos(pi * at.z / lid),
            amplitude * (5 * cosine * std::cos(5 * at.latitude) - 2 * std::sin(at.latitude) * cells) *
                std::sin(pi * at.z / lid)};
  }

  /// Where the air was at the start. The cells only wax and wane, so it has moved as if at full strength for
  /// a shorter time, which is traced back by Runge-Kutta steps.
  Section origin(Section at, double time) const
  {
    const double duration = period / pi * std::sin(pi * time / period);
    const auto steps = static_cast<int>(std::ceil(std::abs(duration) / 1000 - 1e-9));
    for (int i = 0; i < steps; ++i) {
      const double h = -duration / steps;
      const Section k1 = overturning(at);
      const Section k2 = overturning(at.moved(h / 2, k1));
      const Section k3 = overturning(at.moved(h / 2, k2));
      const Section k4 = overturning(at.moved(h, k3));
      at = at.moved(h / 6, k1).moved(h / 3, k2).moved(h / 3, k3).moved(h / 6, k4);
    }
    return at;
  }

  double radius = 0;
  double lid = 0;
  double scale_height = 0;
};

const RegisterCase<HadleyTransport>
    registration("hadley-transport",
                 "A tracer layer in overturning cells, with an exact solution (3D sphere)");
} // namespace
} // namespace bora::internal

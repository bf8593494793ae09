#pragma once

#include "driving/driver.h"
#include "geometry/domain.h"

namespace bora::internal
{
/// A case in a region whose air comes from a driver's files. The case gives the ground, which blends into the
/// driver's toward the sides.
class DrivenProblem : public AtmosphereProblem
{
public:
  /// The ground is the case's alone from a @p blending_width (m) inward.
  DrivenProblem(const AtmosphereProblem &of_case, const RecordedDriver &driver, const Domain &domain,
                double blending_width)
      : of_case(of_case), driver(driver), domain(domain), blending_width(blending_width)
  {
  }

  AirValues state(const Location &location, double z, double time) const override
  {
    return driver.air(location, z, time);
  }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double time) const override;
  bool starts_hydrostatic() const override { return true; }
  double orography(const Location &location) const override;
  double land_fraction(const Location &location) const override { return of_case.land_fraction(location); }

  std::optional<double> surface_temperature(const Location &location) const override
  {
    return of_case.surface_temperature(location);
  }

  std::optional<double> first_value(const std::string &name, const Location &location,
                                    double height) const override
  {
    return of_case.first_value(name, location, height);
  }

  const AtmosphereProblem &of_case;
  const RecordedDriver &driver;

private:
  Domain domain;
  double blending_width;
};
} // namespace bora::internal

#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// A warm sphere that rises in a closed box, and becomes a vortex ring.
class Thermal3D : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Thermal 3D");
    section.add("Amplitude", amplitude, any_number, "The anomaly has this size at its centre, in K.");
    section.add("Centre height", centre.z, any_number,
                "The anomaly's centre is this high above the ground, in m.");
    section.add("Radius", radius, positive, "The anomaly has this radius, in m.");
  }

  Settings defaults() const override
  {
    return box_defaults({1000, 1000, "10, 10", "walls", "80, 80, 50"}, "5 s", "400 s", "100 s",
                        column_defaults({1000, 10, 4, 1, "isentropic", 300}));
  }

  void initialize(const CaseContext &context) override
  {
    reference = context.reference;
    centre.x = context.width / 2;
    centre.y = context.length / 2;
  }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    AirValues values = background(location, z);
    if (const double r = norm(Vector3{location.x, location.y, z} - centre) / radius; r < 1)
      values.theta += amplitude * (1 + std::cos(pi * r)) / 2;
    return values;
  }

  AirValues background(const Location & /*location*/, double z) const override
  {
    return {reference.exner(z), reference.theta(z), {}};
  }

  bool fits_sphere() const override { return false; }

private:
  double amplitude = 0.5;
  double radius = 250;
  Vector3 centre{0, 0, 350};
  ReferenceAtmosphere reference;
};

const RegisterCase<Thermal3D> registration("thermal-3d", "A warm sphere that becomes a vortex ring (3D box)");
} // namespace
} // namespace bora::internal

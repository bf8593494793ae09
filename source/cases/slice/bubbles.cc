#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// An elliptical anomaly of temperature in isentropic air at rest.
class Bubble : public Case, public SliceProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection(section_name);
    section.add("Amplitude", shape.amplitude, any_number, "The anomaly has this size at its centre, in K.");
    section.add("Centre height", shape.centre_height, any_number,
                "The anomaly's centre is this high above the ground, in m.");
    section.add("Horizontal radius", shape.horizontal_radius, positive,
                "The anomaly has this horizontal radius, in m.");
    section.add("Vertical radius", shape.vertical_radius, positive,
                "The anomaly has this vertical radius, in m.");
  }

  void initialize(const CaseContext &context) override
  {
    reference = context.reference;
    centre = shape.share_of_width * context.width;
  }

  SliceValues state(double x, double z, double /*time*/) const override
  {
    const double r =
        std::hypot((x - centre) / shape.horizontal_radius, (z - shape.centre_height) / shape.vertical_radius);
    return {0, 0, 0, r < 1 ? shape.amplitude * profile(r, reference.exner(z)) : 0};
  }

protected:
  struct Shape
  {
    double amplitude;
    double share_of_width; ///< Where the centre lies.
    double centre_height;
    double horizontal_radius;
    double vertical_radius;
  };

  Bubble(const char *section_name, const Shape &shape) : section_name(section_name), shape(shape) {}

private:
  /// θ' over the amplitude, at the scaled distance @p r < 1 from the centre.
  virtual double profile(double r, double exner) const = 0;

  const char *section_name;
  Shape shape;
  ReferenceAtmosphere reference;
  double centre = 0;
};

/// After Carpenter et al. (1990).
class WarmBubble : public Bubble
{
public:
  WarmBubble() : Bubble("Warm bubble", {2, 0.5, 1000, 1000, 1000}) {}

  Settings defaults() const override
  {
    return slice_defaults({3200, 4000, "16, 20", "walls", "320, 400"}, "2 s", "16 min", "1 min",
                          reference_defaults("isentropic", 300));
  }

private:
  double profile(double r, double /*exner*/) const override { return 1 - r; }
};

/// Bryan and Fritsch (2002).
class DryThermal : public Bubble
{
public:
  DryThermal() : Bubble("Dry thermal", {2, 0.5, 2000, 2000, 2000}) {}

  Settings defaults() const override
  {
    return slice_defaults({20000, 10000, "40, 20", "walls", "400, 200"}, "4 s", "1000 s", "100 s",
                          reference_defaults("isentropic", 300));
  }

private:
  double profile(double r, double /*exner*/) const override { return (1 + std::cos(pi * r)) / 2; }
};

/// Straka et al. (1993). The left wall is the plane of symmetry, and the anomaly is one of temperature.
class DensityCurrent : public Bubble
{
public:
  DensityCurrent() : Bubble("Density current", {-15, 0, 3000, 4000, 2000}) {}

  Settings defaults() const override
  {
    return slice_defaults({25600, 6400, "52, 13", "walls", "512, 128"}, "2 s", "900 s", "100 s",
                          reference_defaults("isentropic", 300, {{"Slice/Viscosity", "75"}}));
  }

private:
  double profile(double r, double exner) const override { return (1 + std::cos(pi * r)) / (2 * exner); }
};

const RegisterCase<WarmBubble> warm_bubble("warm-bubble",
                                           "A conical thermal that rises and breaks up (slice)");
const RegisterCase<DryThermal> dry_thermal("dry-thermal", "A smooth thermal that forms two rotors (slice)");
const RegisterCase<DensityCurrent>
    density_current("density-current", "A cold bubble that falls and spreads along the ground (slice)");
} // namespace
} // namespace bora::internal

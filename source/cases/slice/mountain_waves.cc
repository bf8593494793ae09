#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// A uniform wind over a mountain in mid-domain, by default the witch of Agnesi.
class MountainWave : public Case, public SliceProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection(section_name);
    section.add("Mountain height", height, any_number, "The summit is this high, in m.");
    section.add("Half-width", half_width, positive, "The mountain has this half-width, in m.");
    section.add("Wind speed", speed, any_number, "The uniform wind has this speed, in m/s.");
  }

  void initialize(const CaseContext &context) override { summit = context.width / 2; }

  SliceValues state(double /*x*/, double /*z*/, double /*time*/) const override { return {0, speed, 0, 0}; }

  double orography(double x) const override { return height * profile(x - summit, half_width); }

protected:
  MountainWave(const char *section_name, double height, double half_width, double speed)
      : section_name(section_name), height(height), half_width(half_width), speed(speed)
  {
  }

  static Settings sponges(const char *top_depth, const char *side_width)
  {
    return {{"Slice/Sponge/Top depth", top_depth},
            {"Slice/Sponge/Side width", side_width},
            {"Slice/Sponge/Rate", "0.03"},
            {"Output/Momentum flux", "true"}};
  }

private:
  /// The ground's height over the summit's, at @p distance from it.
  virtual double profile(double distance, double width) const
  {
    return 1 / (1 + std::pow(distance / width, 2));
  }

  const char *section_name;
  double height;
  double half_width;
  double speed;
  double summit = 0;
};

class HydrostaticMountain : public MountainWave
{
public:
  HydrostaticMountain() : MountainWave("Hydrostatic mountain", 1, 10000, 20) {}

  Settings defaults() const override
  {
    return slice_defaults({240000, 30000, "40, 25", "periodic", "240, 150"}, "100 s", "12.5 h", "2.5 h",
                          reference_defaults("isothermal", 250, sponges("15000", "60000")));
  }
};

class NonhydrostaticMountain : public MountainWave
{
public:
  NonhydrostaticMountain() : MountainWave("Nonhydrostatic mountain", 1, 1000, 10) {}

  Settings defaults() const override
  {
    return slice_defaults({144000, 30000, "80, 20", "periodic", "576, 150"}, "40 s", "8 h", "1 h",
                          reference_defaults("constant-N", 280, sponges("15000", "32000")));
  }
};

/// A Gaussian ridge with ripples (Schär et al. 2002).
class SchaerMountain : public MountainWave
{
public:
  SchaerMountain() : MountainWave(section, 250, 5000, 10) {}

  void declare_parameters(const ParameterSection &cases) override
  {
    MountainWave::declare_parameters(cases);
    cases.subsection(section).add("Wavelength", wavelength, positive, "The crests are this far apart, in m.");
  }

  Settings defaults() const override
  {
    return slice_defaults({50000, 21000, "40, 20", "periodic", "400, 210"}, "30 s", "5 h", "1 h",
                          reference_defaults("constant-N", 280, sponges("8000", "5000")));
  }

private:
  static constexpr const char *section = "Schaer mountain";

  double profile(double distance, double width) const override
  {
    return std::exp(-std::pow(distance / width, 2)) * std::pow(std::cos(pi * distance / wavelength), 2);
  }

  double wavelength = 4000;
};

const RegisterCase<HydrostaticMountain> hydrostatic("hydrostatic-mountain",
                                                    "Linear waves above a wide mountain (slice)");
const RegisterCase<NonhydrostaticMountain> nonhydrostatic("nonhydrostatic-mountain",
                                                          "Linear waves behind a narrow mountain (slice)");
const RegisterCase<SchaerMountain> schaer("schaer-mountain", "Waves over a rippled ridge (slice)");
} // namespace
} // namespace bora::internal

#include <bora/cases/case.h>
#include <bora/simulation/simulation.h>

#include "support/refusal.h"

namespace
{
using namespace bora;

/// Knows nothing of the subsection `Planet`, and leaves coriolis() as it is.
struct EvenWesterly : Case, ShallowWaterProblem
{
  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    return {5000, {10 * std::cos(place.latitude), 0}};
  }
};

const RegisterCase<EvenWesterly> registration("even-westerly", "A wind out of balance");

std::vector<double> at_end(Settings settings, const Settings &more, const std::string &field)
{
  settings.insert(settings.end(), more.begin(), more.end());
  Simulation simulation("", settings);
  simulation.advance_to(simulation.end_time());
  std::vector<Vector3> points;
  for (int i = 1; i < 40; ++i)
    points.push_back(Place{2.4 * i, pi * i / 40 - pi / 2}.up());
  return simulation.snapshot().evaluate(field, points);
}

/// The largest difference, over the largest of @p expected.
double mismatch(const std::vector<double> &found, const std::vector<double> &expected)
{
  double difference = 0;
  double size = 0;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    difference = std::max(difference, std::abs(found[i] - expected[i]));
    size = std::max(size, std::abs(expected[i]));
  }
  return difference / size;
}

TEST(OtherPlanets, TwiceTheRadiusAndHalfTheRateGiveTheSameFlowInTwiceTheTime)
{
  for (const auto &[name, scheme, step] : {std::tuple{"williamson5", "TR-BDF2", 1800},
                                           {"williamson5", "explicit", 600},
                                           {"williamson6", "TR-BDF2", 1800},
                                           {"even-westerly", "TR-BDF2", 1800}}) {
    const Settings common{{"Case/Name", name}, {"Mesh/Cells", "3"}, {"Time/Scheme", scheme}};
    const std::vector<double> on_earth =
        at_end(common, {{"Time/Step", text(step)}, {"Time/End", "6 h"}}, "v");
    const Settings larger{{"Planet/Radius", "12.74244e6"},
                          {"Planet/Rotation rate", "3.646e-5"},
                          {"Time/Step", text(2 * step)},
                          {"Time/End", "12 h"}};
    EXPECT_LT(mismatch(at_end(common, larger, "v"), on_earth), 1e-6) << name << ", " << scheme;
  }
}

TEST(OtherPlanets, TwiceTheGravityOverHalfTheDepthGivesTheSameWind)
{
  for (const char *scheme : {"TR-BDF2", "explicit"}) {
    const Settings common{{"Case/Name", "mcdonald-bates"},
                          {"Mesh/Cells", "3"},
                          {"Time/Scheme", scheme},
                          {"Time/Step", "600 s"},
                          {"Time/End", "2 h"}};
    EXPECT_LT(mismatch(at_end(common, {{"Planet/Gravity", "19.61232"}}, "v"), at_end(common, {}, "v")), 1e-6)
        << scheme;
  }
}

TEST(OtherPlanets, APrescribedWindCirclesThemInTwelveDays)
{
  const Settings common{{"Case/Name", "williamson1"},
                        {"Mesh/Cells", "3"},
                        {"Time/End", "6 h"},
                        {"Tracers/Names", "dust"},
                        {"Tracers/dust/Formula", "2 + y"}};
  EXPECT_LT(mismatch(at_end(common, {{"Planet/Radius", "1e6"}}, "dust"), at_end(common, {}, "dust")), 1e-6);
}

TEST(OtherPlanets, ARadiusOrGravityThatIsNotPositiveIsRefused)
{
  for (const char *path : {"Planet/Radius", "Planet/Gravity"})
    for (const char *value : {"0", "-1", "nan"})
      expect_refusal([&] { Simulation("", {{"Case/Name", "williamson5"}, {path, value}}); }, {path});
}
} // namespace

#include "case_under_test.h"
#include "support/refusal.h"
#include "support/scratch_files.h"
#include "tracers/tracer_shapes.h"

#include <algorithm>

namespace bora::case_test
{
namespace
{
using Scalar = std::function<double(const Place &)>;
using Vector = std::function<Vector3(const Place &)>;

/// The derivative of @p field, per metre, times the length of the tangent @p direction.
template <typename Field>
auto along(const Field &field, const Place &place, const Vector3 &direction, double step = 1e-5)
{
  const double angle = step / (1 + norm(direction));
  return 1 / (2 * angle * earth::radius) *
         (field(Place::toward(place.up() + angle * direction)) -
          field(Place::toward(place.up() - angle * direction)));
}

double divergence(const Vector &field, const Place &place, double step = 1e-5)
{
  return dot(place.east(), along(field, place, place.east(), step)) +
         dot(place.north(), along(field, place, place.north(), step));
}

double area_mean(const Scalar &field)
{
  constexpr int rows = 500;
  constexpr int columns = 90;
  double sum = 0;
  double area = 0;
  for (int row = 0; row < rows; ++row)
    for (int column = 0; column < columns; ++column) {
      const Place place{2 * pi * column / columns, pi * ((row + 0.5) / rows - 0.5)};
      sum += std::cos(place.latitude) * field(place);
      area += std::cos(place.latitude);
    }
  return sum / area;
}

/// The terms of the shallow-water equations at one time, by finite differences.
struct ShallowWaterTerms
{
  const ShallowWaterProblem &problem;
  double time;

  double depth(const Place &place) const
  {
    return problem.state(place, time).surface_height - problem.orography(place);
  }

  Vector3 wind(const Place &place) const { return velocity(place, problem.state(place, time).wind); }

  Vector3 force(const Place &place) const
  {
    const Scalar surface = [&](const Place &p) { return problem.state(p, time).surface_height; };
    return -earth::gravity * (along(surface, place, place.east()) * place.east() +
                              along(surface, place, place.north()) * place.north()) -
           problem.coriolis(place) * cross(place.up(), wind(place));
  }

  Vector3 wind_tendency(const Place &place) const
  {
    const Vector3 total = force(place) - along([&](const Place &p) { return wind(p); }, place, wind(place));
    return total - dot(total, place.up()) * place.up();
  }

  double depth_tendency(const Place &place) const
  {
    return -divergence([&](const Place &p) { return depth(p) * wind(p); }, place);
  }
};

TEST(Cases, ExactSolutionsSolveTheShallowWaterEquations)
{
  const std::vector<std::pair<std::string, Settings>> cases{
      {"williamson2", {}},
      {"williamson2", {{"Williamson2/Tilt", "20"}, {"Williamson2/Wind speed", "-15"}}},
      {"laeuter", {}},
      {"laeuter", {{"Laeuter/Tilt", "70"}}},
      {"galewsky", {{"Galewsky/Perturbation height", "0"}}}};
  for (const auto &[name, settings] : cases) {
    const CaseUnderTest test(name, settings);
    EXPECT_TRUE(test.sphere().has_exact_solution());
    const ShallowWaterTerms before{test.sphere(), 39999.5}, now{test.sphere(), 40000},
        after{test.sphere(), 40000.5};
    for (const Place &place : scattered_places(100)) {
      // Single terms reach 1e-2 m/s² and 1e-1 m/s.
      EXPECT_LT(norm(after.wind(place) - before.wind(place) - now.wind_tendency(place)), 1e-9) << name;
      EXPECT_NEAR(after.depth(place) - before.depth(place), now.depth_tendency(place), 1e-8) << name;
    }
  }
}

TEST(Cases, InitialStatesHaveTheirBalance)
{
  const CaseUnderTest polar("mcdonald-bates");
  const CaseUnderTest mountain("williamson5");
  const CaseUnderTest wave("williamson6");
  const Vector wave_tendency = [&](const Place &p) {
    return ShallowWaterTerms{wave.sphere(), 0}.wind_tendency(p);
  };
  for (const Place &place : scattered_places(100)) {
    EXPECT_LT(norm(ShallowWaterTerms{polar.sphere(), 0}.force(place)), 1e-10);
    EXPECT_LT(norm(ShallowWaterTerms{mountain.sphere(), 0}.wind_tendency(place)), 1e-10);
    EXPECT_NEAR(divergence(wave_tendency, place, 1e-3), 0, 1e-13); // Single terms reach 1e-8/s².
  }
  EXPECT_NEAR(norm(ShallowWaterTerms{polar.sphere(), 0}.wind({1, pi / 2})), 20, 1e-12);
  EXPECT_NEAR(mountain.sphere().orography({1.5 * pi, pi / 6}), 2000, 1e-9);
}

TEST(Cases, MeanDepthsAreTheKnownOnes)
{
  for (const auto &[name, mean] : {std::pair{"williamson5", 5619.93},
                                   {"williamson6", 9522.997},
                                   {"laeuter", 9507.35},
                                   {"galewsky", 10000 + 1. / 3}}) {
    const CaseUnderTest test(name);
    EXPECT_NEAR(area_mean([&](const Place &p) {
                  return ShallowWaterTerms{test.sphere(), 0}.depth(p);
                }),
                mean, 0.02)
        << name;
  }
}

/// Where the air from @p start is at @p end, by the classical Runge-Kutta method.
Place carried(const PrescribedWindProblem &flow, const Place &start, double end)
{
  constexpr int steps = 300;
  const double dt = end / steps;
  const auto move = [&](const Vector3 &position, double time) {
    const Place place = Place::toward(position);
    return dt * norm(position) / earth::radius * velocity(place, flow.wind(place, time));
  };
  Vector3 x = start.up();
  for (int i = 0; i < steps; ++i) {
    const Vector3 a = move(x, i * dt);
    const Vector3 b = move(x + 0.5 * a, (i + 0.5) * dt);
    const Vector3 c = move(x + 0.5 * b, (i + 0.5) * dt);
    x = x + 1. / 6 * (a + 2. * (b + c) + move(x + c, (i + 1) * dt));
  }
  return Place::toward(x);
}

TEST(Cases, PrescribedWindsCarryAirFromItsOrigin)
{
  const CaseUnderTest rotation("williamson1");
  const CaseUnderTest shear("deformational-flow");
  const CaseUnderTest divergent("deformational-flow", {{"Deformational flow/Wind", "divergent"}});
  for (const auto &[test, days] : {std::pair{&rotation, 5}, {&shear, 12}, {&divergent, 12}}) {
    const double end = days * seconds_per_day;
    ASSERT_TRUE(test->flow().knows_origins(end));
    double largest_divergence = 0;
    for (const Place &start : scattered_places(10)) {
      EXPECT_LT(norm(test->flow().origin(carried(test->flow(), start, end), end).up() - start.up()), 1e-5);
      const Vector wind = [&flow = test->flow()](const Place &p) { return velocity(p, flow.wind(p, 1e5)); };
      if (std::abs(start.latitude) < 1.5)
        largest_divergence = std::max(largest_divergence, std::abs(divergence(wind, start)));
    }
    EXPECT_EQ(largest_divergence > 1e-12, test == &divergent);
  }
  EXPECT_FALSE(shear.flow().knows_origins(6 * seconds_per_day));
}

TEST(Cases, TracerShapesHaveTheirPeaksAndSlots)
{
  using internal::find_tracer_shape;
  const double west = 5 * pi / 6;
  const double east = 7 * pi / 6;
  EXPECT_NEAR(find_tracer_shape("cosine_bell")({1.5 * pi, 1. / 6}), 500, 1e-9);
  EXPECT_NEAR(find_tracer_shape("gaussian_hills")({west, 0}), 0.95 * (1 + std::exp(-5)), 1e-12);
  EXPECT_NEAR(find_tracer_shape("cosine_bells")({east, 0.25}), 0.55, 1e-12);
  EXPECT_NEAR(find_tracer_shape("correlated_bells")({east, 0}), 0.1, 1e-12);
  const auto cylinders = find_tracer_shape("slotted_cylinders");
  EXPECT_EQ(cylinders({west, 0.3}), 0.1);
  EXPECT_EQ(cylinders({west, -0.3}), 1);
  EXPECT_EQ(cylinders({east, 0.3}), 1);
  EXPECT_EQ(cylinders({east, -0.3}), 0.1);
  EXPECT_EQ(find_tracer_shape("ozone"), nullptr);
}

TEST(Cases, ReferenceAtmospheresAreHydrostatic)
{
  for (const char *name : {"warm-bubble", "inertia-gravity-wave", "hydrostatic-mountain"}) {
    const ReferenceAtmosphere reference = CaseUnderTest(name).context.reference;
    for (const double z : {0., 4000., 15000.})
      EXPECT_NEAR(air::cp * reference.theta(z) * (reference.exner(z + 0.5) - reference.exner(z - 0.5)),
                  -air::gravity, 1e-7)
          << name;
  }
  const ReferenceAtmosphere isothermal = CaseUnderTest("hydrostatic-mountain").context.reference;
  EXPECT_NEAR(isothermal.theta(9000) * isothermal.exner(9000), 250, 1e-10);
}

TEST(Cases, BaldaufBrdarSolvesTheLinearEquations)
{
  const CaseUnderTest test("baldauf-brdar");
  const ReferenceAtmosphere &reference = test.context.reference;
  const auto difference = [&](double SliceValues::*field, double dx, double dz, double dt) {
    return test.slice().state(140e3 + dx / 2, 3000 + dz / 2, 700 + dt / 2).*field -
           test.slice().state(140e3 - dx / 2, 3000 - dz / 2, 700 - dt / 2).*field;
  };
  const auto with_flow = [&](double SliceValues::*field) { return 1000 * difference(field, 0.02, 0, 0.001); };
  const SliceValues state = test.slice().state(140e3, 3000, 700);
  const double theta = reference.theta(3000);
  const auto exner = &SliceValues::exner_perturbation;
  const double expansion = difference(&SliceValues::u, 1, 0, 0) + difference(&SliceValues::w, 0, 1, 0);
  const auto expect_balance = [](double left, double right) { EXPECT_NEAR(left / right, 1, 1e-5); };
  expect_balance(with_flow(&SliceValues::u), -air::cp * theta * difference(exner, 1, 0, 0));
  expect_balance(with_flow(&SliceValues::w), air::gravity * state.theta_perturbation / theta -
                                                 air::cp * theta * difference(exner, 0, 1, 0));
  expect_balance(with_flow(&SliceValues::theta_perturbation),
                 -state.w * theta * reference.buoyancy_frequency_squared() / air::gravity);
  expect_balance(with_flow(exner), state.w * air::gravity / (air::cp * theta) -
                                       air::gas_constant / air::cv * reference.exner(3000) * expansion);

  const SliceValues initial = test.slice().state(100e3, 5000, 0);
  EXPECT_NEAR(initial.theta_perturbation * reference.exner(5000),
              0.01 * std::exp(2500 * air::gravity / (air::gas_constant * 250)), 1e-12);
  const SliceValues last = test.slice().state(160e3, 5000, 1800);
  EXPECT_NEAR(last.u - 20, -4.06002e-5, 1e-10);
  EXPECT_NEAR(last.w, -2.08288e-3, 1e-8);
}

TEST(Cases, SliceCasesHaveTheirPublishedShapes)
{
  const auto theta = [](const char *name, double x, double z) {
    return CaseUnderTest(name).slice().state(x, z, 0).theta_perturbation;
  };
  EXPECT_NEAR(theta("inertia-gravity-wave", 105e3, 5000), 0.005, 1e-15);
  EXPECT_NEAR(theta("warm-bubble", 1600, 1250), 1.5, 1e-12);
  EXPECT_NEAR(theta("dry-thermal", 11000, 2000), 1, 1e-12);
  EXPECT_NEAR(theta("density-current", 0, 3000), -16.62, 0.01);
  EXPECT_EQ(theta("density-current", 4001, 3000), 0);
  EXPECT_NEAR(CaseUnderTest("hydrostatic-mountain").slice().orography(130e3), 0.5, 1e-12);
  EXPECT_NEAR(CaseUnderTest("nonhydrostatic-mountain").slice().orography(71e3), 0.5, 1e-12);
  EXPECT_NEAR(CaseUnderTest("schaer-mountain").slice().orography(30e3), 125 / std::exp(1), 1e-10);
}

using ExpressionCase = internal::output_test::ScratchFiles;

TEST_F(ExpressionCase, TakesFormulasAndTables)
{
  const CaseUnderTest sphere("expression", {{"Expression/Depth", "1000 + lon"},
                                            {"Expression/Orography", "100*z"},
                                            {"Expression/v", "lat + t"},
                                            {"Expression/w", "1"}});
  const ShallowWaterValues values = sphere.sphere().state({pi, pi / 6}, 2);
  EXPECT_NEAR(values.surface_height, 1230, 1e-9);
  EXPECT_NEAR(values.wind.v, 32, 1e-9);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "Case/Expression/w has no effect", sphere.log);

  const std::string table = put("hill.txt", "\xEF\xBB\xBF# x, height\r\n0, 0\r\n100\t10\r\n300 30\r\n");
  const CaseUnderTest slice("expression", {{"Expression/Orography file", table}, {"Expression/u", "x - z"}},
                            true);
  EXPECT_EQ(slice.slice().state(5, 2, 0).u, 3);
  EXPECT_NEAR(slice.slice().orography(150), 15, 1e-12);
  EXPECT_NEAR(slice.slice().orography(1000), 30, 1e-12);
}

TEST_F(ExpressionCase, RefusesBadInput)
{
  expect_refusal(
      [] {
        const CaseUnderTest test("expression", {{"Expression/u", "2*lng"}});
      },
      {"Case/Expression/u", "lng"});
  expect_refusal(
      [] {
        const CaseUnderTest test("expression",
                                 {{"Expression/Depth", "1"}, {"Expression/Surface height", "1"}});
      },
      {"both"});
  for (const auto &[rows, cause] : {std::pair{"0 0\n1,5 2,5\n", "line 2: This row has"},
                                    {"0 0\n2 1\n1 1\n", "line 3: x = 1"},
                                    {"0 0", "fewer than two"}}) {
    const std::string table = put("hill.txt", rows);
    expect_refusal(
        [&] {
          const CaseUnderTest test("expression", {{"Expression/Orography file", table}}, true);
        },
        {"hill.txt", cause});
  }
}
} // namespace
} // namespace bora::case_test

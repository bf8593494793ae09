#include <bora/equations/forcing.h>
#include <bora/simulation/degree_indicator.h>
#include <bora/simulation/simulation.h>

#include "support/refusal.h"
#include "support/settings.h"

namespace
{
using namespace bora;

/// A rotation about the polar axis, whose wind in the polar panels is along neither axis of a cell's frame.
constexpr double speed = 30;
const Settings zonal_flow{{"Case/Name", "williamson2"},
                          {"Case/Williamson2/Tilt", "0"},
                          {"Case/Williamson2/Wind speed", "30"},
                          {"Mesh/Cells", "3"}};

const Settings calm_slice{{"Case/Name", "expression"}, {"Mesh/Type", "slice"},  {"Mesh/Sides", "periodic"},
                          {"Mesh/Width", "12000"},     {"Mesh/Height", "3000"}, {"Mesh/Cells", "5, 3"}};

/// Other places on each rank, from pole to pole.
std::vector<Place> some_places()
{
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::vector<Place> places;
  for (int i = 0, n = 8 + rank; i <= n; ++i)
    places.push_back({0.7 * i + rank, pi * i / n - pi / 2});
  return places;
}

std::vector<double> at_some_places(const Simulation &simulation, const std::string &field)
{
  std::vector<Vector3> points;
  for (const Place &place : some_places())
    points.push_back(earth::radius * place.up());
  return simulation.snapshot().evaluate(field, points);
}

constexpr double push_time = 1e4;

struct Push : ShallowWaterForcing
{
  bool changes_mass() const override { return true; }
  ShallowWaterValues rates(const Place &place, double /*time*/, const ShallowWaterValues &state,
                           double /*depth*/) const override
  {
    return {std::sin(place.latitude) / push_time, {-2 * state.wind.u / push_time, state.wind.u / push_time}};
  }
};

/// From rest, it gives u = sin(t / period).
struct Gust : SliceForcing
{
  static constexpr double period = 100;
  bool changes_mass() const override { return false; }
  SliceValues rates(double /*x*/, double /*z*/, double time, const SliceValues &state) const override
  {
    return {0, (std::cos(time / period) + std::sin(time / period) - state.u) / period, 0, 0};
  }
};

struct Hemispheres : DegreeIndicator
{
  static inline std::vector<CellDegree> last_seen;
  void indicate(const Snapshot &state, std::vector<CellDegree> &cells) const override
  {
    last_seen = cells;
    std::vector<Vector3> centres;
    for (const CellDegree &cell : cells)
      centres.push_back(cell.centre);
    const std::vector<double> vorticity = state.evaluate("vorticity", centres);
    for (std::size_t c = 0; c < cells.size(); ++c)
      cells[c].wanted = vorticity[c] > 0 ? 100 : 3;
  }
};

const RegisterPlugin<Push> push("push");
const RegisterPlugin<Gust> gust("gust");
const RegisterPlugin<Hemispheres> hemispheres("hemispheres");

TEST(ParallelSimulation, EvaluatesEachRanksOwnPoints)
{
  const Simulation simulation("", zonal_flow);
  const std::vector<Place> places = some_places();
  const std::vector<double> u = at_some_places(simulation, "u");
  const std::vector<double> v = at_some_places(simulation, "v");
  const std::vector<double> y = at_some_places(simulation, "velocity.y");
  for (std::size_t p = 0; p < places.size(); ++p) {
    EXPECT_NEAR(u[p], speed * std::cos(places[p].latitude), 1e-3);
    EXPECT_NEAR(v[p], 0, 1e-3);
    EXPECT_NEAR(y[p], speed * places[p].up().x, 1e-3);
  }
}

TEST(ParallelSimulation, GivesNaNOutsideTheDomain)
{
  const std::vector<double> w =
      Simulation("", calm_slice)
          .snapshot()
          .evaluate("w", {{0, 0, 0}, {12000, 3000, 0}, {500, 3001, 0}, {NAN, 0, 0}});
  EXPECT_EQ(w[0], 0);
  EXPECT_EQ(w[1], 0);
  EXPECT_TRUE(std::isnan(w[2]) && std::isnan(w[3]));
}

TEST(ParallelSimulation, AdvancesAsItsStepsDo)
{
  const Settings settings = with(zonal_flow, {{"Time/Step", "1 h"}, {"Time/End", "3 h"}});
  Simulation stepped("", settings);
  Simulation advanced("", settings);
  const Snapshot initial = stepped.snapshot();
  while (stepped.time() < stepped.end_time())
    stepped.step();
  advanced.advance_to(3 * 3600);
  EXPECT_EQ(at_some_places(stepped, "depth"), at_some_places(advanced, "depth"));

  advanced.advance_to(11111);
  EXPECT_EQ(advanced.time(), 11111);
  EXPECT_THROW(advanced.advance_to(0), std::invalid_argument);
  EXPECT_THROW(advanced.snapshot().vector("height"), std::invalid_argument);
  EXPECT_THROW(initial.vector("depth"), std::logic_error);
}

TEST(ParallelPlugins, AForcingSeesAndChangesTheWindTowardEastAndNorth)
{
  const Settings settings = with(zonal_flow, {{"Discretization/Mass fixer", "false"}});
  Simulation unforced("", settings);
  Simulation forced("", with(settings, {{"Forcing/Names", "Push"}}));
  unforced.advance_to(0.01);
  forced.advance_to(0.01);
  const std::vector<Place> places = some_places();
  const auto expect_change = [&](const char *field, const auto &expected) {
    const std::vector<double> before = at_some_places(unforced, field);
    const std::vector<double> after = at_some_places(forced, field);
    for (std::size_t p = 0; p < places.size(); ++p)
      EXPECT_NEAR((after[p] - before[p]) * push_time / 0.01, expected(places[p].latitude), 0.02) << field;
  };
  expect_change("depth", [](double latitude) { return std::sin(latitude); });
  expect_change("u", [](double latitude) { return -2 * speed * std::cos(latitude); });
  expect_change("v", [](double latitude) { return speed * std::cos(latitude); });
}

TEST(Plugins, AForcingIsOfSecondOrderInTime)
{
  for (const char *scheme : {"TR-BDF2", "Crank-Nicolson"}) {
    const auto error = [&](const char *step) {
      Simulation simulation(
          "", with(calm_slice, {{"Forcing/Names", "gust"}, {"Time/Scheme", scheme}, {"Time/Step", step}}));
      simulation.advance_to(Gust::period);
      return std::abs(simulation.snapshot().evaluate("u", {{700, 900, 0}}).front() - std::sin(1.));
    };
    EXPECT_NEAR(std::log2(error("5") / error("2.5")), 2, 0.2) << scheme;
  }
}

TEST(Plugins, TheExplicitSchemeIsForcedAsTheImplicitOneIs)
{
  const auto wind = [](const char *scheme, const char *forcing) {
    Simulation simulation(
        "", with(zonal_flow, {{"Forcing/Names", forcing}, {"Time/Scheme", scheme}, {"Time/Step", "60"}}));
    simulation.advance_to(600);
    return simulation.snapshot().evaluate("v", {Place{1, 0.9}.up()}).front();
  };
  const double forced = wind("TR-BDF2", "push");
  EXPECT_GT(forced - wind("TR-BDF2", ""), 1);
  EXPECT_NEAR(wind("explicit", "push"), forced, 1e-3);
}

TEST(ParallelPlugins, AnIndicatorSetsTheDegrees)
{
  const Simulation simulation(
      "", with(zonal_flow, {{"Mesh/Cells", "4"}, {"Adaptivity/Indicators", "hemispheres"}}));
  EXPECT_FALSE(Hemispheres::last_seen.empty());
  for (const CellDegree &cell : Hemispheres::last_seen)
    EXPECT_EQ(cell.present, cell.centre.z > 0 ? 4 : 3);
}

TEST(ParallelPlugins, BadChoicesAreRefused)
{
  const auto starting = [](const Settings &more) {
    return [more] { Simulation("", with(zonal_flow, more)); };
  };
  expect_refusal(starting({{"Forcing/Names", "pull"}}), {"'pull'", "gust, push"});
  expect_refusal(starting({{"Forcing/Names", "push, PUSH"}}), {"twice"});
  expect_refusal(starting({{"Forcing/Names", "gust"}}), {"not for the equations", "williamson2"});
  expect_refusal(starting({{"Output/Postprocessors", "push"}}), {"Output/Postprocessors", "None is loaded"});
  expect_refusal(starting({{"Forcing/Names", "push"}, {"Discretization/Mass fixer", "true"}}),
                 {"would undo"});
}
} // namespace

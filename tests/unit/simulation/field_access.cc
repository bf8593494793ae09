#include <bora/base/constants.h>
#include <bora/simulation/simulation.h>

#include "support/settings.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <gtest/gtest.h>

#include <algorithm>

namespace
{
using namespace bora;

const Settings moist_wave{{"Case/Name", "moist-baroclinic-wave"},
                          {"Mesh/Cells", "2"},
                          {"Vertical/Layers", "2"},
                          {"Tracers/Names", "vapour, cloud, rain, smoke"},
                          {"Tracers/smoke/Formula", "lat > 0"}};
const Settings shallow_water{{"Case/Name", "williamson5"},
                             {"Mesh/Cells", "2"},
                             {"Tracers/Names", "smoke"},
                             {"Tracers/smoke/Formula", "z"}};
const Settings slice{{"Case/Name", "schaer-mountain"}, {"Mesh/Cells", "6, 3"}};
const Settings hill{{"Case/Name", "expression-3d"},
                    {"Mesh/Type", "box"},
                    {"Mesh/Cells", "5, 2"},
                    {"Mesh/Width", "4e4"},
                    {"Mesh/Length", "2e4"},
                    {"Vertical/Lid", "1e4"},
                    {"Case/Expression 3D/Orography", "x/100"},
                    {"Case/Expression 3D/v", "z/1000"}};

template <typename Change>
void change(Simulation &run, const std::string &field, const Change &changed)
{
  std::vector<double> values = run.get(field);
  std::transform(values.begin(), values.end(), values.begin(), changed);
  run.set(field, values);
}

double distance(const std::vector<double> &values, const std::vector<double> &others, double offset = 0)
{
  double greatest = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    greatest = std::max(greatest, std::abs(values[i] - others.at(i) - offset));
  return greatest;
}

std::vector<DistributedVector> vectors_of(const Simulation &run, const std::string &field)
{
  const std::size_t n_levels = run.get(field).size() / run.nodes(field).size();
  std::vector<DistributedVector> levels;
  for (std::size_t k = 0; k < n_levels; ++k)
    levels.push_back(run.snapshot().level(static_cast<int>(k)).vector(field));
  return levels;
}

TEST(ParallelFieldAccess, UnchangedValuesAlterNoBit)
{
  for (const Settings &settings : {moist_wave, shallow_water, slice}) {
    Simulation plain("", settings);
    Simulation touched("", settings);
    for (int step = 0; step < 2; ++step) {
      for (const FieldSpec &field : touched.fields())
        if (field.life != FieldSpec::Life::derived) {
          touched.set(field.name, touched.get(field.name));
          touched.set_vectors(field.name, vectors_of(touched, field.name));
        }
      plain.step();
      touched.step();
    }
    for (const FieldSpec &field : plain.fields())
      EXPECT_EQ(touched.get(field.name), plain.get(field.name)) << field.name;
  }
}

TEST(ParallelFieldAccess, AFieldTakesItsValuesAndLeavesTheOthers)
{
  Simulation run("", moist_wave);
  run.step();
  const std::vector<std::string> names{"theta", "exner_perturbation", "u", "v", "vapour",
                                       "smoke", "precipitation"};
  for (const std::string &name : names) {
    std::map<std::string, std::vector<double>> before;
    for (const std::string &other : names)
      before[other] = run.get(other);
    change(run, name, [](double value) { return value + 1e-3; });
    std::vector<DistributedVector> levels = vectors_of(run, name);
    const bool is_scalar = name != "u" && name != "v";
    for (DistributedVector &level : levels)
      for (std::size_t m = 0; m < level.locally_owned_size() && is_scalar; m += 25)
        level.local_element(m) += 1e-3; // Each cell's mean.
    run.set_vectors(name, levels);
    for (const std::string &other : names)
      EXPECT_LT(distance(run.get(other), before[other],
                         other != name ? 0
                         : is_scalar   ? 2e-3
                                       : 1e-3),
                1e-11)
          << name << ' ' << other;
  }
}

TEST(ParallelFieldAccess, NeitherTheFixersNorTheHistoryUndoAChange)
{
  for (const Settings &settings : {moist_wave, shallow_water}) {
    Simulation run("", settings);
    run.step();
    change(run, "smoke", [](double) { return 7.; });
    run.step();
    const std::vector<double> smoke = run.get("smoke");
    EXPECT_LT(distance(smoke, std::vector(smoke.size(), 7.)), 1e-10);
  }

  // A deeper lake at rest stays so.
  Simulation lake("", {{"Case/Name", "expression"}, {"Mesh/Cells", "2"}});
  lake.step();
  const std::vector<double> depth = lake.get("depth");
  change(lake, "depth", [](double value) { return value + 100; });
  lake.step();
  EXPECT_LT(distance(lake.get("depth"), depth, 100), 1e-8);

  // A wind that is set carries as one that was there from the start.
  const Settings channel = with(hill, {{"Mesh/Sides", "periodic"},
                                       {"Mesh/Sides in y", "walls"},
                                       {"Case/Expression 3D/Orography", ""},
                                       {"Case/Expression 3D/v", ""},
                                       {"Time/Step", "100"},
                                       {"Tracers/Names", "smoke"},
                                       {"Tracers/smoke/Formula", "sin(x/4e4*2*pi)"}});
  Simulation blown("", with(channel, {{"Case/Expression 3D/u", "10"}}));
  Simulation pushed("", channel);
  pushed.step();
  change(pushed, "u", [](double) { return 10.; });
  pushed.step();
  blown.step();
  EXPECT_LT(distance(pushed.get("smoke"), blown.get("smoke")), 1e-9);
}

TEST(ParallelFieldAccess, UnfitValuesAreRefusedOnAllRanksAndChangeNothing)
{
  Simulation run("", moist_wave);
  const std::vector<double> theta = run.get("theta");
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  for (const auto &[field, bad] : {std::pair<std::string, double>{"theta", NAN},
                                   {"theta", -5},
                                   {"u", 900},
                                   {"vapour", -1e-3},
                                   {"temperature", 280}}) {
    std::vector<double> values = run.get(field);
    values[0] = rank == 0 ? bad : values[0];
    EXPECT_THROW(run.set(field, values), std::invalid_argument) << field;
  }
  EXPECT_THROW(run.set("theta", rank == 0 ? std::vector<double>() : theta), std::invalid_argument);
  EXPECT_THROW(run.get("thetta"), std::invalid_argument);
  EXPECT_EQ(run.get("theta"), theta);

  const Snapshot old = run.snapshot();
  change(run, "theta", [](double value) { return value + 1; });
  EXPECT_THROW(old.vector("theta"), std::logic_error);
}

TEST(ParallelSnapshot, HeedsTheHeightOfAPointUnlessItIsOfOneLevel)
{
  const Simulation run("", hill);
  const Snapshot state = run.snapshot();
  const std::vector<Vector3> points{{1e4, 5e3, 7000}, {3e4, 15e3, 2500}, {3e4, 15e3, 0}, {3e4, 15e3, 1.1e4}};
  const std::vector<double> v = state.evaluate("v", points);
  EXPECT_NEAR(v[0], 7, 1e-9);
  EXPECT_NEAR(v[1], 2.5, 1e-9);
  EXPECT_TRUE(std::isnan(v[3]));
  EXPECT_NEAR(state.evaluate("velocity.y", points)[0], 7, 1e-9);
  EXPECT_NEAR(state.evaluate("orography", points)[0], 100, 1e-9);
  EXPECT_EQ(state.level(0).evaluate("v", points)[1], v[2]);
  EXPECT_NEAR(v[2], state.evaluate("z", points)[2] / 1000, 1e-9);
}

TEST(ParallelSnapshot, TheCartesianWindHasItsUpwardPart)
{
  const Simulation run(
      "", {{"Case/Name", "expression-3d"}, {"Mesh/Cells", "3"}, {"Case/Expression 3D/w", "sin(pi*z/30e3)"}});
  const Snapshot state = run.snapshot();
  for (const Place place : {Place{0.3, 1.2}, {2, 0.1}, {4, -0.2}, {5, -1.3}}) {
    const std::vector<Vector3> point{(earth::radius + 15e3) * place.up()};
    const Vector3 velocity{state.evaluate("velocity.x", point)[0], state.evaluate("velocity.y", point)[0],
                           state.evaluate("velocity.z", point)[0]};
    EXPECT_LT(norm(velocity - place.up()), 1e-3);
  }
}

TEST(ParallelSnapshot, HasAllVariablesAndAPlainDoFHandler)
{
  const Simulation run("", moist_wave);
  const Snapshot state = run.snapshot();
  const std::vector<std::string> names = state.field_names();
  for (const char *name :
       {"geopotential_height", "relative_humidity", "sea_level_pressure", "degree", "precipitation", "smoke"})
    EXPECT_EQ(std::count(names.begin(), names.end(), name), 1) << name;
  EXPECT_EQ(state.dof_handler("theta").get_fe().degree, 4);
  EXPECT_EQ(state.dof_handler("theta").get_fe_collection().size(), 1);
}
} // namespace

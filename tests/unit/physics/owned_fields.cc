// Schemes with fields of their own, through the public interface alone.
#include <bora/cases/case.h>
#include <bora/physics/block_physics.h>
#include <bora/simulation/degree_indicator.h>
#include <bora/simulation/simulation.h>

#include "support/refusal.h"
#include "support/settings.h"

#include <algorithm>
#include <numeric>

namespace
{
using namespace bora;
using Where = FieldSpec::Where;
using Life = FieldSpec::Life;

/// What the scheme `scripted` does in the present test.
struct Script
{
  std::function<void(FieldRegistry &)> declare = [](FieldRegistry &) {};
  std::function<void(ColumnBlock &, double)> advance = [](ColumnBlock &, double) {};
  std::function<void(ColumnBlock &, double)> at_every_step = [](ColumnBlock &, double) {};
  double interval = 0;
} script;

struct Scripted : BlockPhysics
{
  void declare_fields(FieldRegistry &fields) const override { script.declare(fields); }
  void advance(ColumnBlock &block, double step) const override { script.advance(block, step); }
  void at_every_step(ColumnBlock &block, double step) const override { script.at_every_step(block, step); }
  double interval() const override { return script.interval; }
};

struct Wavering : DegreeIndicator
{
  void indicate(const Snapshot &state, std::vector<CellDegree> &cells) const override
  {
    for (CellDegree &cell : cells)
      cell.wanted = 3 - static_cast<int>(state.time() / 3600) % 2;
  }
};

const RegisterPlugin<Scripted> registration("scripted");
const RegisterPlugin<Wavering> indicator_registration("wavering");

const Settings globe{{"Case/Name", "baroclinic-wave"},
                     {"Mesh/Cells", "2"},
                     {"Discretization/Pressure degree", "3"},
                     {"Vertical/Layers", "2"},
                     {"Physics/Schemes", "scripted"}};

void add_to(BlockView<double> field, const ColumnBlock &block, double amount)
{
  for (int i = 0; i < block.n_columns; ++i)
    field[i] += amount;
}

void expect_all(const std::vector<double> &values, double expected, double tolerance = 0)
{
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  EXPECT_NEAR(*least, expected, tolerance);
  EXPECT_NEAR(*greatest, expected, tolerance);
}

double integral(const Simulation &run, const std::string &field)
{
  const std::vector<Simulation::Node> nodes = run.nodes(field);
  const std::vector<double> values = run.get(field);
  double sum = 0;
  for (std::size_t n = 0; n < nodes.size(); ++n)
    sum += nodes[n].area * values[n];
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return sum;
}

struct ParallelOwnedFields : testing::Test
{
  ParallelOwnedFields() { script = {}; }
};

TEST_F(ParallelOwnedFields, ASchemeIsCalledAtItsIntervalForAllOfTheTime)
{
  script.declare = [](FieldRegistry &fields) {
    for (const char *name : {"calls", "covered", "steps"})
      fields.declare({name});
  };
  script.advance = [](ColumnBlock &block, double step) {
    add_to(block.write("calls"), block, 1);
    add_to(block.write("covered"), block, step);
  };
  script.at_every_step = [](ColumnBlock &block, double) { add_to(block.write("steps"), block, 1); };
  for (const auto &[interval, calls] : {std::pair(0., 6), {10800., 2}, {5400., 4}, {1200., 6}}) {
    script.interval = interval;
    Simulation run("", globe);
    run.advance_to(6 * 3600);
    expect_all(run.get("calls"), calls);
    expect_all(run.get("covered"), 6 * 3600);
    expect_all(run.get("steps"), 6);
  }
}

TEST_F(ParallelOwnedFields, ARejectedStepLeavesNoTraceInThem)
{
  script.declare = [](FieldRegistry &fields) { fields.declare({"clock"}); };
  script.advance = [](ColumnBlock &block, double step) {
    add_to(block.write("clock"), block, step > 1000 ? NAN : step);
  };
  Simulation run("", globe);
  run.advance_to(3600);
  expect_all(run.get("clock"), 3600, 1e-9);
}

TEST_F(ParallelOwnedFields, AChangeOfDegreeKeepsIntegralsBoundsAndCategories)
{
  script.declare = [](FieldRegistry &fields) {
    FieldSpec snow{"snow"};
    snow.bounds = {0, 1};
    snow.initial = [](const Location &at, double) {
      return at.place.latitude > 0.3 + 0.4 * std::sin(at.place.longitude) ? 1 : 0;
    };
    fields.declare(snow);
    snow.name = "kind";
    snow.is_category = true;
    fields.declare(snow);
  };
  Simulation run("", with(globe, {{"Adaptivity/Indicators", "wavering"}, {"Adaptivity/Interval", "1"}}));
  const double before = integral(run, "snow");
  for (const double degree : {2, 3, 2}) {
    run.step();
    expect_all(run.get("degree"), degree);
  }
  EXPECT_NEAR(integral(run, "snow"), before, 1e-13 * before);
  expect_all(run.get("snow"), 0.5, 0.5);
  for (const double kind : run.get("kind"))
    EXPECT_TRUE(kind == 0 || kind == 1) << kind;
}

TEST_F(ParallelOwnedFields, DerivedFieldsSeeTheSoilTheDateAndThePlace)
{
  script.declare = [](FieldRegistry &fields) {
    FieldSpec soil{"ground_heat", "K", "", "", Where::soil};
    soil.initial = [](const Location &, double z) { return z; };
    fields.declare(soil);
    const auto derive = [&](const char *name, const std::function<double(const ColumnBlock &, int)> &value) {
      FieldSpec field{name, "1", "", "", Where::surface, Life::derived};
      field.derive = [value](const ColumnBlock &block, BlockView<double> values) {
        for (int i = 0; i < block.n_columns; ++i)
          values[i] = value(block, i);
      };
      fields.declare(field);
    };
    derive("deepest", [](const ColumnBlock &block, int i) {
      return block.read("ground_heat")(1, i) * block.soil_thickness[1];
    });
    derive("day", [](const ColumnBlock &block, int) {
      return 100 * block.date.month + block.date.day_of_year + block.date.hour / 24;
    });
    derive("north", [](const ColumnBlock &block, int i) { return block.latitude[i]; });
    derive("gap", [](const ColumnBlock &block, int i) { return block.spacing[i]; });
  };
  Simulation run("", with(globe, {{"Physics/Soil depths", "1, 4"}}));
  expect_all(run.get("deepest"), -2.5 * 3);
  expect_all(run.get("gap"), 1.2e6, 0.15e6);
  EXPECT_EQ(run.get("north").back(), run.nodes("north").back().location.place.latitude);

  Simulation column("",
                    {{"Case/Name", "single-column"},
                     {"Case/Single column/Date", "2024-02-29 23:00"},
                     {"Physics/Schemes", "scripted"}},
                    MPI_COMM_SELF);
  column.advance_to(4 * 3600);
  expect_all(column.get("day"), 300 + 61 + 3. / 24);
  expect_all(column.get("north"), 15 * radians_per_degree);
}

TEST_F(ParallelOwnedFields, IceWeighsAsLiquidDoes)
{
  const auto sinking = [](FieldSpec::Water phase) {
    script.declare = [phase](FieldRegistry &fields) {
      FieldSpec load{"load", "kg kg-1", "", "", Where::levels, Life::carried, phase};
      load.initial = [](const Location &at, double z) {
        return 0.01 * std::exp(-std::pow(std::hypot(at.x - 5e3, z - 3e3) / 2e3, 2));
      };
      fields.declare(load);
    };
    Simulation run("",
                   {{"Case/Name", "expression-3d"},
                    {"Mesh/Type", "box"},
                    {"Mesh/Cells", "3, 1"},
                    {"Mesh/Width", "1e4"},
                    {"Vertical/Lid", "8e3"},
                    {"Vertical/Layers", "2"},
                    {"Time/Step", "20"},
                    {"Physics/Heat capacities", "dry"},
                    {"Physics/Schemes", "scripted"}},
                   MPI_COMM_SELF);
    run.step();
    const std::vector<double> w = run.get("w");
    return -*std::min_element(w.begin(), w.end());
  };
  EXPECT_LT(sinking(FieldSpec::Water::none), 1e-9);
  EXPECT_GT(sinking(FieldSpec::Water::ice), 0.5);
  EXPECT_NEAR(sinking(FieldSpec::Water::ice), sinking(FieldSpec::Water::liquid), 1e-6);
}

TEST_F(ParallelOwnedFields, BadDeclarationsAreRefusedBeforeTheRun)
{
  const auto expect_cause = [](const std::function<void(FieldRegistry &)> &declare,
                               const std::string &cause) {
    script.declare = declare;
    expect_refusal([] { const Simulation run("", globe); }, {cause});
  };
  const std::vector<std::pair<FieldSpec, std::string>> faulty{
      {{"soil water"}, "only the letters"},
      {{"pressure"}, "is taken"},
      {{"surface_u"}, "is taken"},
      {{"dust", "1", "", "", Where::surface, Life::carried}, "not on the levels"},
      {{"sum", "1", "", "", Where::surface, Life::derived}, "derive"},
      {{"rain", "1", "", "", Where::levels, Life::carried, FieldSpec::Water::ice}, "Require those"},
      {{"heat", "K", "", "", Where::surface, Life::stored, FieldSpec::Water::none, {200, 400}},
       "outside its bounds"}};
  for (const auto &each : faulty)
    expect_cause([&](FieldRegistry &fields) { fields.declare(each.first); }, each.second);
  expect_cause([](FieldRegistry &fields) { fields.require("snow_depth"); },
               "requires the field 'snow_depth'");
  expect_cause(
      [](FieldRegistry &fields) {
        fields.declare({"heat", "K"});
        fields.declare({"heat", "J"});
      },
      "Make them agree");
}

TEST_F(ParallelOwnedFields, ASchemeCannotChangeWhatTheFixersWouldUndo)
{
  const Settings dusty = with(globe, {{"Tracers/Names", "dust"}, {"Tracers/dust/Formula", "0"}});
  script.advance = [](ColumnBlock &block, double) { add_to(block.write("dust"), block, 1); };
  EXPECT_THROW(Simulation("", dusty).step(), std::exception);
  script.declare = [](FieldRegistry &fields) { fields.require("dust"); };
  Simulation run("", dusty);
  run.step();
  EXPECT_NEAR(run.get("dust").front(), 1, 0.1);
}
} // namespace

#include "physics/physics.h"

#include "geometry/mesh_layout.h"
#include "parameters/parameter_set.h"
#include "support/refusal.h"

namespace bora::internal
{
namespace
{
/// Adds 1 m/s toward the east, condenses a little vapour, and reports the depth of the air as its rain.
class Probe : public ColumnPhysics
{
public:
  static constexpr double condensed = 1e-7;

  std::vector<std::string> tracers() const override { return {"vapour", "cloud"}; }
  bool is_moist() const override { return true; }

  void advance(const Column &column, double /*step*/, ColumnState &state) const override
  {
    for (int k = 0; k < column.size(); ++k) {
      state.u[k] += 1;
      state.precipitation += column.thickness[k];
      double &vapour = state.tracer("vapour")[k];
      double &cloud = state.tracer("cloud")[k];
      state.theta[k] += condensed * column.latent_warming(state.theta[k] * column.exner[k], vapour, cloud) /
                        column.exner[k];
      vapour -= condensed;
      cloud += condensed;
    }
  }
};

const RegisterPlugin<Probe> registration("probe of the physics");

/// Uniform moist air over a plateau.
class PhysicsDriver : public testing::Test
{
protected:
  static constexpr double exner = 0.9, theta = 310, vapour = 0.01, cloud = 0.008, step = 3;

  /// The changes of the variables.
  VolumeFields advance(const Settings &settings)
  {
    Parameters parameters;
    PhysicsParameters chosen;
    chosen.declare(parameters);
    parameters.set(settings);
    FieldTable::Run run{true, {{"cloud", "1"}, {"dust", "1"}, {"vapour", "1"}}};
    chosen.describe(run);
    const FieldTable table(run);
    const ColumnSites sites(space, nullptr);
    const VolumeField zero = uniform(0);
    const AirSetting setting{table, columns, sites, zero, zero, 9.81, {}, run.is_moist};
    state.variables = {uniform(exner), uniform(3), uniform(4), zero, uniform(density_theta)};
    state.stored = initial_stored_fields(table, columns);
    PhysicsChange change =
        Physics(chosen, setting).advance(Physics::all, Physics::Timing::spread, state, step);
    fallen = change.precipitation;
    return change.increments;
  }

  VolumeField uniform(double value) const { return columns.make_field().fill(value); }

  static MeshLayout layout()
  {
    MeshParameters parameters;
    parameters.cells = {1};
    return make_layout(parameters, {});
  }

  double density_theta = theta * water::density_factor(vapour, cloud);
  VolumeField fallen;
  Communicator rank{MPI_COMM_SELF};
  Mesh mesh{layout(), rank};
  Space space{mesh, 1, 0};
  Operators operators{space};
  Columns columns{operators, {}, [](const Location &) { return 2000; }};
  AirState state{0, {}, {uniform(cloud), uniform(0.5), uniform(vapour)}, {}, 0, {}};
};

TEST_F(PhysicsDriver, KeepsTheDryDensityAndTurnsTheWindIntoEachCellsFrame)
{
  const VolumeFields changes = advance({{"Physics/Schemes", "probe of the physics"}});
  const AirVariables change(changes);
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const std::size_t node = space.first_node(Kind::pressure, cell);
    const Reference<double> at{gauss(2).nodes[0], gauss(2).nodes[0]};
    const auto frame = space.chart(cell).frame(at);
    const Vector3 added = change.u.at(node, 2) * frame[0] + change.v.at(node, 2) * frame[1];
    EXPECT_LT(norm(added - Place::toward(space.chart(cell).point(at)).east()), 1e-14);
    EXPECT_NEAR(fallen.at(node, 0), 28000, 1e-9);
    EXPECT_NEAR(std::pow(1 + change.exner.at(node, 2) / exner, 2.5),
                1 + change.theta.at(node, 2) / density_theta, 1e-15);
    EXPECT_EQ(state.tracers[0].at(node, 2), cloud + Probe::condensed);
    EXPECT_EQ(state.tracers[1].at(node, 2), 0.5);
  }
}

TEST_F(PhysicsDriver, AirThatNoSchemeChangesStaysExactlyAsItIs)
{
  const VolumeFields changes = advance({{"Physics/Schemes", "convective-adjustment"}});
  const AirVariables change(changes);
  for (const VolumeField *field : {&change.exner, &change.theta, &change.u, &change.v})
    EXPECT_EQ(field->at(3, 1), 0);
}

TEST_F(PhysicsDriver, RefusesSurfaceFluxesWithoutASurfaceTemperature)
{
  expect_refusal([&] { advance({{"Physics/Schemes", "surface-fluxes"}}); }, {"surface temperature"});
}
} // namespace
} // namespace bora::internal

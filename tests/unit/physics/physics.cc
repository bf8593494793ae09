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

struct AnyAir : AtmosphereProblem
{
  AirValues state(const Location & /*location*/, double /*z*/, double /*time*/) const override { return {}; }
};

/// Uniform moist air over a plateau.
class PhysicsDriver : public testing::Test
{
protected:
  static constexpr double exner = 0.9, theta = 310, vapour = 0.01, cloud = 0.008, divergence = 2e-7, step = 3;

  PhysicsChange advance(const Settings &settings)
  {
    Parameters parameters;
    PhysicsParameters chosen;
    chosen.declare(parameters);
    parameters.set(settings);
    const AnyAir problem;
    const Physics physics(chosen, space, vertical, problem, 9.81, {"cloud", "dust", "vapour"});
    const VolumeField expansion = uniform(divergence);
    return physics.advance({Nodal(space.n_nodes(Kind::pressure), 2000.), uniform(exner),
                            uniform(density_theta), uniform(3), uniform(4), uniform(0), &expansion},
                           tracers.data(), 0, step);
  }

  VolumeField uniform(double value) const { return VolumeField(space, vertical.n_levels()).fill(value); }

  static MeshLayout layout()
  {
    MeshParameters parameters;
    parameters.cells = {1};
    return make_layout(parameters, {});
  }

  double density_theta = theta * water::density_factor(vapour, cloud);
  Communicator rank{MPI_COMM_SELF};
  Mesh mesh{layout(), rank};
  Space space{mesh, 1, 0};
  VerticalGrid vertical{{}};
  VolumeFields tracers{uniform(cloud), uniform(0.5), uniform(vapour)};
};

TEST_F(PhysicsDriver, KeepsTheDryDensityAndTurnsTheWindIntoEachCellsFrame)
{
  const PhysicsChange change = advance({{"Physics/Schemes", "probe of the physics"}});
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const std::size_t node = space.first_node(Kind::pressure, cell);
    const Reference<double> at{gauss(2).nodes[0], gauss(2).nodes[0]};
    const auto frame = space.chart(cell).frame(at);
    const Vector3 added = change.u.at(node, 2) * frame[0] + change.v.at(node, 2) * frame[1];
    EXPECT_LT(norm(added - Place::toward(space.chart(cell).point(at)).east()), 1e-14);
    EXPECT_NEAR(change.precipitation[node], 28000, 1e-9);
    EXPECT_NEAR(std::pow(1 + change.exner.at(node, 2) / exner, 2.5),
                1 + change.density_theta.at(node, 2) / density_theta, 1e-15);
    EXPECT_EQ(tracers[0].at(node, 2), cloud + Probe::condensed);
    EXPECT_EQ(tracers[1].at(node, 2), 0.5);
  }
}

TEST_F(PhysicsDriver, MoistHeatCapacitiesGiveTheEquationsOfBryanAndFritsch)
{
  const PhysicsChange change = advance({{"Physics/Schemes", "probe of the physics"}});
  const double kappa = 2. / 7;
  const double rm = 287 + 461.5 * vapour;
  const double cpm = 1004.5 + 1870 * vapour + 4190 * cloud;
  const double cvm = cpm - rm;
  const double latent = 2.501e6 - 2320 * (theta * exner - 273.15);
  const double of_divergence = -theta * (rm / cvm - kappa * cpm / cvm) * divergence * step;
  const double of_condensation =
      (717.5 * latent / (1004.5 * cvm * exner) - theta * 461.5 / cvm * (1 - kappa * cpm / rm)) *
      Probe::condensed;
  const double new_theta = (density_theta + change.density_theta.at(0, 0)) /
                           water::density_factor(vapour - Probe::condensed, cloud + Probe::condensed);
  EXPECT_NEAR(new_theta - theta, of_divergence + of_condensation, 1e-4 * std::abs(of_divergence));
}

TEST_F(PhysicsDriver, AirThatNoSchemeChangesStaysExactlyAsItIs)
{
  const PhysicsChange change = advance({{"Physics/Schemes", "convective-adjustment"}});
  for (const VolumeField *field : {&change.exner, &change.density_theta, &change.u, &change.v})
    EXPECT_EQ(field->at(3, 1), 0);
}

TEST_F(PhysicsDriver, RefusesSurfaceFluxesWithoutASurfaceTemperature)
{
  expect_refusal([&] { advance({{"Physics/Schemes", "surface-fluxes"}}); }, {"surface temperature"});
}
} // namespace
} // namespace bora::internal
